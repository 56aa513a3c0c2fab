#include "processing/input/table/flags.h"

#include <QRegularExpression>

#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {

struct FlagScheme {
  enum class Form {
    Any,
    List,  ///< Only cells of several flags, as NOAA's "measurement,quality,source"
    Lone,  ///< Only the other cells
  };
  /// A pattern for a name's words, with spaces between them. OWNER stands for the name of another column.
  const char *name;
  std::string_view good, failed, belowLimit, aboveLimit, doubtful;  ///< Folded codes
  Form form = Form::Any;
};

namespace {

constexpr std::string_view kGhcnFailures = "d g i k l m n o r s t w x z";

// The first that fits a name is taken. A code that is not listed is unknown, and keeps its value.
constexpr FlagScheme kSchemes[] = {
    // GSOD's rain: I was not reported, H is a zero on a day with rain, and A, B, C and E are parts of a day.
    {"(prcp) attributes", "d f g", "i", "", "", "a b c e h", FlagScheme::Form::Lone},
    {"(?:OWNER )?attributes", "", kGhcnFailures, "", "", "", FlagScheme::Form::List},
    {"(?:OWNER )?q ?flag", "", kGhcnFailures},
    {"(?:OWNER )?validity", "1 2 3 4", "-1 -99 0"},  // the EEA's: 2 to 4 already hold a value to use
    {"(?:OWNER )?(?:is )?valid", "1 y yes true", "0 n no false"},
    {"(?:OWNER )?(?:is )?detect(?:ed)?(?: flag)?", "1 y yes t true", "", "0 n no f false"},
    {"(?:OWNER )?(?:is )?(?:censored|cens|non ?detect)", "0 n no f false", "", "1 y yes t true left"},
    {"(?:OWNER )?(?:qv odv|qf)", "0 1", "4 8"},
    {"(?:OWNER )?qv sea ?data ?net|OWNER sea ?data ?net qc", "0 1 2 5 8 b", "3 4 9", "6 q", "7", "a"},
    {"OWNER flag w|(?:OWNER )?qv woce\\w*", "2 6 7", "3 4 5 9"},
    {"(?:OWNER )?(?:qc|qc agg|qv argo|qv qartod|qv oceansites)", "1 2 5 8", "3 4 9"},
    {"OWNER isd quality", "0 1 4 5 9 a c i m p r u", "2 3 6 7"},
    {"q OWNER", "0", "1 9"},                                                               // ECA&D
    {"remark cd|OWNER cd", "a p e r", "ice eqp ssn bkw dis mnt rat fld ***", "< u", ">"},  // USGS
    {"((?:chuva|cota|vazao) \\d+) status", "1 2", "3", "", "", "4"},                       // Hidroweb
    {"(?:result )?measure qualifier code", "j =", "r", "u uj bql brl dl idl k", "gt"},     // WQX
    {"(?:result )*detection condition(?: text)?|result (?:measure )?status identifier|approval status|"
     "(?:result |lab )?qualifier(?: code)?",
     "j =", "r", "u uj", "", "ice"},
    {"(?:OWNER )?(?:(?:quality|qc|qa) (?:flag|code)|flags?|quality|qualitat)|OWNER status|(?:flag|qc) OWNER"},
};

// Words mean the same in every scheme.
constexpr std::string_view kGoodWords =
    "ok good valid validated pass passed final accepted approved verified preliminary provisional historical "
    "detected estimated interpolated changed nominal";
constexpr std::string_view kFailedWords =
    "bad invalid fail failed failure rejected erroneous error suspect questionable doubtful missing outside "
    "fault faulty malfunction nonfunctional";
/// These go with any verdict.
constexpr std::string_view kIdleWords = "data value values quality probably qc is";

std::vector<std::string> piecesOf(std::string_view text, std::string_view separators) {
  std::vector<std::string> pieces(1);
  for (const char c : text) {
    if (separators.find(c) == kNowhere)
      pieces.back() += c;
    else if (!pieces.back().empty())
      pieces.emplace_back();
  }
  for (std::string &piece : pieces)
    if (piece.ends_with(".0")) piece.resize(piece.size() - 2);
  std::erase(pieces, "");
  return pieces;
}

/// A phrase is good only if all its words are, so that "outside valid range" is not.
Verdict judgePhrase(const std::vector<std::string> &words, const FlagScheme &scheme) {
  const auto has = [&](std::string_view among) {
    return std::ranges::any_of(words, [&](const std::string &word) { return isAmong(word, among); });
  };
  const bool isOfDetection = has("detection quantification quantitation reporting lod loq");
  if (has("below above out beyond exceeds") && has("range min max minimum maximum") && !isOfDetection)
    return Verdict::Failed;
  if (has("< nd bdl nondetect non-detect undetected lessthan") ||
      (has("below") && (words.size() == 1 || isOfDetection || has("limit"))))
    return Verdict::BelowLimit;
  if (has("> excess greaterthan") || (has("above") && !has("detection"))) return Verdict::AboveLimit;
  Verdict verdict = Verdict::Good;
  for (size_t k = 0; k < words.size(); ++k) {
    const bool isNegated = k + 1 < words.size() && isAmong(words[k], "not non no");
    const std::string &word = words[k += isNegated];
    const auto is = [&](std::string_view among) { return isAmong(word, among); };
    using enum Verdict;
    verdict =
        std::max(verdict, isNegated ? (is("detected detect present")  ? BelowLimit
                                       : is("valid good ok accepted") ? Failed
                                       : is(kFailedWords)             ? Good
                                                                      : Unknown)
                          : is(scheme.failed) || is(kFailedWords) ? Failed
                          : is(scheme.belowLimit)                 ? BelowLimit
                          : is(scheme.aboveLimit)                 ? AboveLimit
                          : is(scheme.doubtful)                   ? Doubtful
                          : is(scheme.good) || is(kGoodWords) || is(kIdleWords) || isGapText(word) ? Good
                                                                                                   : Unknown);
  }
  // Found, but too little to measure.
  return has("detected") && has("quantified") && has("not") ? Verdict::BelowLimit : verdict;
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
  if (scheme->form == FlagScheme::Form::Any) return cell;
  const auto commas = std::ranges::count(cell, ',');
  if (scheme->form == FlagScheme::Form::Lone) return commas == 0 ? cell : std::string_view();
  if (commas != 2 && commas != 3) return {};
  std::array<std::string_view, 4> items;
  for (std::string_view &item : items) {
    item = trimmed(cell.substr(0, cell.find(',')));
    cell.remove_prefix(std::min(cell.find(','), cell.size() - 1) + 1);
    if (cell.empty()) break;
  }
  // A day has "measurement,quality,source" and perhaps a time. A month has the number of its missing days
  // before these. An extreme has the date on which it fell, and no quality.
  if (items[1].size() > 1 || items[2].size() > 1) return {};
  const bool isMonthly = items[3].size() == 1 || (!items[0].empty() && isDigit(items[0][0]));
  return items[isMonthly ? 2 : 1];
}

Verdict FlagColumn::judge(std::string_view flag) const {
  Verdict verdict = Verdict::Good;
  for (const std::string &phrase : piecesOf(foldedText(flag), ",;|"))
    verdict = std::max(verdict, judgePhrase(piecesOf(phrase, " _:[]'\""), *scheme));
  return verdict;
}

std::vector<FlagColumn> findFlags(const QStringList &names) {
  static const QRegularExpression likely("attributes|flag|q|valid|cd$|status|condition|detect|cens",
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
      // A flag of the place, as Argo's position_qc is, judges the whole row.
      const bool isOfRow = owner.isEmpty() || isAmong(owner.toStdString(), "position latitude longitude");
      if (!match.hasMatch() || !(isOfRow || columns.contains(owner))) continue;
      flags.push_back({column, isOfRow ? kNoColumn : columns[owner], &kSchemes[k]});
      if (kSchemes[k].form != FlagScheme::Form::Lone) break;
    }
  }
  return flags;
}

std::vector<FlagColumn> findSigns(const Table &table) {
  static constexpr FlagScheme kSigns{"", "=", "", "< <=", "> >="};
  const std::vector<FlagColumn> known = findFlags(table.names);
  std::vector<FlagColumn> signs;
  for (int column = 0; column < table.columnCount(); ++column) {
    if (!isAmong(table.example(column), "< <= > >= =") ||
        std::ranges::count(known, column, &FlagColumn::column) > 0)
      continue;
    const auto isSign = [&](Index row) {
      return isGapText(table.at(row, column)) || isAmong(table.at(row, column), "< <= > >= =");
    };
    if (std::ranges::all_of(table.sampleRows(2000), isSign)) signs.push_back({column, kNoColumn, &kSigns});
  }
  if (signs.size() < 2) return signs;
  // Each of several belongs to the field beside it, which follows it unless the last is a sign.
  const bool isBefore = signs.back().column + 1 < table.columnCount() &&
                        (signs[0].column == 0 || table.isNumeric(signs.back().column + 1));
  for (FlagColumn &sign : signs) sign.owner = sign.column + (isBefore ? 1 : -1);
  return signs;
}

Columns strangeFlags(const QStringList &names, int values) {
  static const QRegularExpression flagLike(
      R"(^(?:flag|qc|qa|qn|quality|kvalitet|qualite|calidad)\b|\b(?:flags?|qc|qa|qf|qv \w+|qualifiers?|status(?: cd| code)?)$)");
  const std::vector<FlagColumn> known = findFlags(names);
  QStringList words;
  for (const QString &name : names) words << wordsOf(name);
  Columns columns;
  for (int column = 0; column < names.size(); ++column) {
    if (column == values || !words[column].contains(flagLike) ||
        std::ranges::count(known, column, &FlagColumn::column) > 0)
      continue;
    const auto isOwner = [&](const QString &other) { return words[column].startsWith(other + ' '); };
    if (isOwner(words[values]) || std::ranges::none_of(words, isOwner)) columns.push_back(column);
  }
  return columns;
}

bool isOdvHeader(const QStringList &names) {
  return names.mid(0, 3).join(' ').compare("Cruise Station Type", Qt::CaseInsensitive) == 0;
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
