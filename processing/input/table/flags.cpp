#include "processing/input/table/flags.h"

#include <QRegularExpression>

#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {

struct FlagScheme {
  /// A pattern for a name's words, with spaces between them. OWNER stands for the name of another column.
  const char *name;
  std::string_view good, failed, belowLimit;  ///< Folded codes
  bool isList = false;                        ///< Of several flags, as in NOAA's "measurement,quality,source"
};

namespace {

constexpr std::string_view kGhcnFailures = "d g i k l m n o r s t w x z";

// The first that fits a name is taken. A code that is not listed is unknown, and keeps its value.
constexpr FlagScheme kSchemes[] = {
    {"(?:OWNER )?attributes", "", kGhcnFailures, "", true},
    {"(?:OWNER )?q ?flag", "", kGhcnFailures},
    {"(?:OWNER )?validity", "1 2 3 4", "-1 -99 0"},  // the EEA's: 2 to 4 already hold a value to use
    {"(?:OWNER )?(?:is )?valid", "1 y yes true", "0 n no false"},
    {"(?:OWNER )?(?:qv odv|qf)", "0 1", "4 8"},
    {"(?:OWNER )?qv sea ?data ?net", "0 1 2 5 8", "3 4 9", "6 q"},
    {"OWNER flag w|(?:OWNER )?qv woce\\w*", "2 6", "3 4 5 9"},
    {"(?:OWNER )?(?:qc|qc agg|qv argo|qv qartod|qv oceansites)", "1 2 5 8", "3 4 9"},
    {"OWNER isd quality", "0 1 4 5 9 a c i m p r u", "2 3 6 7"},
    {"q OWNER", "0", "1 9"},                                                          // ECA&D
    {"OWNER cd|remark cd", "a p e r", "ice eqp ssn bkw dis mnt rat fld ***", "< u"},  // USGS
    {"result detection condition(?: text)?|detection condition|result status identifier|(?:measure |lab )?"
     "qualifier(?: code)?",
     "j =", "r", "u uj"},
    {"(?:OWNER )?(?:(?:quality|qc|qa) (?:flag|code)|flags?|quality|qualitat)|OWNER status|(?:flag|qc) OWNER"},
};

// Words mean the same in every scheme.
constexpr std::string_view kGoodWords =
    "ok good valid validated pass passed final accepted approved verified preliminary provisional historical "
    "detected estimated";
constexpr std::string_view kFailedWords = "bad invalid fail failed rejected erroneous error suspect missing";
constexpr std::string_view kBelowWords = "< below nd bdl nondetect undetected";

std::vector<std::string> piecesOf(std::string_view flag) {
  std::vector<std::string> pieces(1);
  for (const char c : foldedText(flag)) {
    if (std::string_view(" _:,;").find(c) == kNowhere)
      pieces.back() += c;
    else if (!pieces.back().empty())
      pieces.emplace_back();
  }
  for (std::string &piece : pieces)
    if (piece.ends_with(".0")) piece.resize(piece.size() - 2);
  std::erase(pieces, "");
  return pieces;
}

QString wordsOf(const QString &name) {
  QStringList words;
  for (const std::string &word : nameWords(name)) words << QString::fromStdString(word);
  return words.join(' ');
}

const std::vector<QRegularExpression> &schemePatterns() {
  static const std::vector<QRegularExpression> patterns = [] {
    std::vector<QRegularExpression> all;
    for (const FlagScheme &scheme : kSchemes) {
      const QString pattern = QString(scheme.name).replace("OWNER )?", "OWNER )??").replace("OWNER", "(.+?)");
      all.emplace_back("^(?|" + pattern + ")$");
    }
    return all;
  }();
  return patterns;
}

}  // namespace

std::string_view FlagColumn::flagIn(std::string_view cell) const {
  if (!scheme->isList) return cell;
  const auto commas = std::ranges::count(cell, ',');
  if (commas < 2) return {};
  // Daily lists may end in a time of day. Monthly ones begin with the number of days that are missing.
  const bool isMonthly = commas == 3 && cell.size() - cell.rfind(',') == 2;
  for (int skipped = 0; skipped < (isMonthly ? 2 : 1); ++skipped) cell.remove_prefix(cell.find(',') + 1);
  return trimmed(cell.substr(0, cell.find(',')));
}

Verdict FlagColumn::judge(std::string_view flag) const {
  const std::vector<std::string> pieces = piecesOf(flag);
  const auto has = [&](std::string_view words) {
    return std::ranges::any_of(pieces, [&](const std::string &piece) { return isAmong(piece, words); });
  };
  const bool isNegated = has("not non no");
  if (has(kBelowWords) || (isNegated && has("detected detect non-detect")) || has("non-detect"))
    return Verdict::BelowLimit;
  if (has("> above")) return Verdict::AboveLimit;
  if (isNegated && has("valid good ok accepted")) return Verdict::Failed;
  if (!isNegated && has(kFailedWords)) return Verdict::Failed;
  if (!isNegated && has(kGoodWords)) return Verdict::Good;
  Verdict verdict = Verdict::Good;
  for (const std::string &piece : pieces) {
    verdict = std::max(verdict, isAmong(piece, scheme->failed)                     ? Verdict::Failed
                                : isAmong(piece, scheme->belowLimit)               ? Verdict::BelowLimit
                                : isAmong(piece, scheme->good) || isGapText(piece) ? Verdict::Good
                                                                                   : Verdict::Unknown);
  }
  return verdict;
}

std::vector<FlagColumn> findFlags(const QStringList &names) {
  static const QRegularExpression likely("attributes|flag|q|valid|cd$|status|condition",
                                         QRegularExpression::CaseInsensitiveOption);
  std::vector<FlagColumn> flags;
  QHash<QString, int> columns;
  for (int column = 0; column < names.size(); ++column) {
    if (!names[column].contains(likely)) continue;
    if (columns.isEmpty())
      for (int other = static_cast<int>(names.size()) - 1; other >= 0; --other)
        columns[wordsOf(names[other])] = other;
    const QString words = wordsOf(names[column]);
    for (size_t k = 0; k < std::size(kSchemes); ++k) {
      const QRegularExpressionMatch match = schemePatterns()[k].match(words);
      const QString owner = match.captured(1);
      // Argo's position_qc judges the whole row.
      const bool isOfRow = owner.isEmpty() || owner == "position";
      if (!match.hasMatch() || !(isOfRow || columns.contains(owner))) continue;
      flags.push_back({column, isOfRow ? kNoColumn : columns[owner], &kSchemes[k]});
      break;
    }
  }
  return flags;
}

void nameFlagsByOwner(QStringList &names) {
  static const QRegularExpression positional("^(QV:\\w+|QF)(?::(.+))?$"),
      repeatable("^(flags?|quality|qc|qualit.t|status)$", QRegularExpression::CaseInsensitiveOption);
  const QStringList given = names;
  for (int column = 1; column < names.size(); ++column) {
    const QRegularExpressionMatch match = positional.match(given[column]);
    if (!match.hasMatch() && !(given[column].contains(repeatable) && given.count(given[column]) > 1))
      continue;
    const QString owner = match.captured(2).isEmpty() ? given[column - 1] : match.captured(2);
    names[column] = owner.section(QRegularExpression("[(\\[]"), 0, 0).trimmed() + ' ' +
                    (match.hasMatch() ? match.captured(1) : given[column]);
  }
}

}  // namespace curvekrige::input
