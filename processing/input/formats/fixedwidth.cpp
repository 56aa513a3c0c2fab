#include "processing/input/formats/fixedwidth.h"

#include "processing/input/data/messages.h"
#include "processing/input/table/roles.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

constexpr size_t kLongestPreamble = 200, kLinesSurveyed = 2000;

/// In characters, so that an accent takes one place.
struct Span {
  int first = 0, end = 0;

  QString in(const QString &line) const { return line.mid(first, end - first).trimmed(); }
  int overlap(const Span &other) const { return std::min(end, other.end) - std::max(first, other.first); }
};
using Spans = std::vector<Span>;

/// The runs of places for which `isUsed` holds.
template <typename Test>
Spans runs(int length, const Test &isUsed) {
  Spans spans;
  for (int at = 0; at < length; ++at) {
    if (!isUsed(at)) continue;
    if (spans.empty() || spans.back().end < at) spans.push_back({at, at});
    ++spans.back().end;
  }
  return spans;
}

Spans wordsOf(const QString &line) {
  return runs(static_cast<int>(line.size()), [&](int at) { return !line[at].isSpace(); });
}

int wordCount(std::string_view line) {
  int count = 0;
  for (size_t at = 0; at < line.size(); ++at)
    count += !isBlank(line[at]) && (at == 0 || isBlank(line[at - 1]));
  return count;
}

bool isFigure(const QString &word) {
  return !word.isEmpty() &&
         std::none_of(word.begin(), word.end(), [](QChar c) { return c.isLetter() && c != 'T'; }) &&
         std::any_of(word.begin(), word.end(), [](QChar c) { return c.isDigit(); });
}

bool isRuler(std::string_view line) { return line.find_first_not_of(" -=+") == kNowhere; }

int rolesIn(std::string_view line) {
  const QStringList words = fromUtf8(line).simplified().split(' ').mid(0, 30);
  const Roles roles(words);
  int count = 0;
  for (int word = 0; word < words.size(); ++word) count += roles[word] != Role::None;
  return count;
}

/// Two figures, or one that starts the line, and no "key: value".
bool holdsData(std::string_view line) {
  if (isCommentText(trimmed(line)) || line.find(": ") != kNowhere || line.find('=') != kNowhere) return false;
  int figures = 0;
  for (size_t at = 0; at < line.size() && figures < 2; ++at) {
    const bool starts =
        at == 0 || isBlank(line[at - 1]) || (line[at - 1] == '-' && (at == 1 || isBlank(line[at - 2])));
    if (starts && isDigit(line[at])) figures += trimmed(line.substr(0, at)).empty() ? 2 : 1;
  }
  return figures >= 2;
}

struct Start {
  size_t firstData = 0;
  std::optional<size_t> header;
};

std::optional<Start> findStart(const std::vector<std::string_view> &lines) {
  for (size_t first = 0, others = 0; first < lines.size() && others < kLongestPreamble; ++first) {
    others += !isCommentText(lines[first]);
    const auto next = lines.begin() + static_cast<ptrdiff_t>(first);
    if (!std::all_of(next, next + std::min<ptrdiff_t>(2, lines.end() - next), holdsData) ||
        rolesIn(*next) > 1)
      continue;
    Start start{first};
    // A ruler and a line of units may lie between the header and the data.
    for (size_t above = first, seen = 0; above-- > 0 && seen < 2;) {
      if (isRuler(lines[above]) || wordCount(lines[above]) < 2) continue;
      if (rolesIn(lines[above]) > (start.header ? rolesIn(lines[*start.header]) : 0)) start.header = above;
      ++seen;
    }
    return start;
  }
  return std::nullopt;
}

/// Names with spaces leave gutters by chance. What follows one such is text, or is often missing.
Spans joinNames(const Spans &fields, const QStringList &data, const QString &header) {
  const Spans words = wordsOf(header),
              phrases = runs(static_cast<int>(header.size()), [&](int at) {
                return !header[at].isSpace() || (at > 0 && at + 1 < header.size() &&
                                                 !header[at - 1].isSpace() && !header[at + 1].isSpace());
              });
  const auto share = [&](const Span &span, const auto &test) {
    return 1.0 * std::ranges::count_if(data, [&](const QString &line) { return test(span.in(line)); }) /
           data.size();
  };
  Spans joined;
  for (const Span &field : fields) {
    const bool followsName =
        !joined.empty() && joined.back().end + 1 == field.first && share(joined.back(), isFigure) < 0.5;
    const bool hasWords =
        share(field, [](const QString &cell) { return !cell.isEmpty() && !isFigure(cell); }) > 0;
    const auto headsItAlone = [&](const Span &heading) {
      return heading.overlap(field) > 0 && heading.overlap(joined.back()) <= 0;
    };
    const bool isHeaded = followsName && std::ranges::any_of(hasWords ? phrases : words, headsItAlone);
    const bool isMeasure =
        share(field, [](const QString &cell) { return isFigure(cell) && cell.contains('.'); }) > 0;
    const bool isAlwaysNumber = share(field, isFigure) == 1;
    const bool isAlwaysThere = share(field, [](const QString &cell) { return cell.isEmpty(); }) == 0;
    const bool standsAlone = isMeasure || isAlwaysNumber || isHeaded || (isAlwaysThere && joined.size() == 1);
    if (followsName && !standsAlone)
      joined.back().end = field.end;
    else
      joined.push_back(field);
  }
  return joined;
}

/// Each word goes to the field that it lies over. Empty unless every field gets one.
QStringList headingsByPlace(const QString &line, const Spans &fields, bool needsAll) {
  QStringList names;
  for (size_t k = 0; k < fields.size(); ++k) names << QString();
  int lastEnd = -2;
  for (const Span &word : wordsOf(line)) {
    const auto field =
        std::ranges::max_element(fields, {}, [&](const Span &span) { return span.overlap(word); });
    QString &name = names[static_cast<int>(field - fields.begin())];
    // A word apart from the others, over no data, heads an empty column.
    if (field->overlap(word) > 0 || (!name.isEmpty() && word.first == lastEnd + 1))
      name = (name + ' ' + word.in(line)).trimmed();
    lastEnd = word.end;
  }
  // Remarks may follow the last heading.
  if (needsAll && names.size() > 2 && names.last().isEmpty() && fields.back().first > lastEnd)
    names.last() = "remark";
  return needsAll && names.contains(QString()) ? QStringList() : names;
}

struct Columning {
  Spans fields;
  QStringList names;
};

std::optional<Columning> findColumns(const std::vector<std::string_view> &data, const QString &header) {
  std::vector<bool> isUsed;
  QStringList sample;
  for (size_t k = 0; k < data.size(); ++k) {
    const QString line = fromUtf8(data[k]);
    isUsed.resize(std::max<size_t>(isUsed.size(), line.size()));
    for (int at = 0; at < line.size(); ++at) isUsed[at] = isUsed[at] || !line[at].isSpace();
    if (k % (1 + data.size() / kLinesSurveyed) == 0) sample << line;
  }
  const Spans gutters = runs(static_cast<int>(isUsed.size()), [&](int at) { return isUsed[at]; });
  Columning columning{joinNames(gutters, sample, header)};
  if (!header.isEmpty()) columning.names = headingsByPlace(header, columning.fields, true);
  if (!header.isEmpty() && columning.names.isEmpty()) {
    // Some headers are not lined up with their data, and name the fields in order.
    columning.names = header.simplified().split(' ');
    columning.fields =
        std::ssize(gutters) == columning.names.size() ? gutters : joinNames(gutters, sample, {});
    if (std::ssize(columning.fields) != columning.names.size()) return std::nullopt;
  }
  // Two numbers in one field show lines that are not lined up.
  for (const Span &field : columning.fields) {
    const auto isTwoNumbers = [&](const QString &line) {
      const QStringList words = field.in(line).split(' ', Qt::SkipEmptyParts);
      return std::ranges::count_if(
                 words, [](const QString &word) { return parseNumber(word.toStdString()).has_value(); }) > 1;
    };
    if (2 * std::ranges::count_if(sample, isTwoNumbers) > sample.size()) return std::nullopt;
  }
  return columning.fields.size() < 2 ? std::nullopt : std::optional(columning);
}

}  // namespace

std::optional<std::string> fixedWidthToTabs(std::string_view text) {
  std::vector<std::string_view> lines = linesOf(text);
  std::erase_if(lines, [](std::string_view line) { return trimmed(line).empty(); });
  const std::optional<Start> start = findStart(lines);
  if (!start) return std::nullopt;
  const std::string_view header = start->header ? lines[*start->header] : std::string_view();
  const auto isData = [&](size_t k) {
    return k >= start->firstData && lines[k] != header && holdsData(lines[k]);
  };
  std::vector<std::string_view> data;
  for (size_t k = 0; k < lines.size(); ++k)
    if (isData(k)) data.push_back(lines[k]);
  const int words = wordCount(start->header ? header : data[0]);
  if (std::ranges::all_of(data, [&](std::string_view line) { return wordCount(line) == words; }) ||
      data[0].find('"') != kNowhere)
    return std::nullopt;
  const std::optional<Columning> columning = findColumns(data, fromUtf8(header).replace('#', ' '));
  if (!columning) return std::nullopt;

  std::string result;
  for (size_t k = 0; k < lines.size(); ++k) {
    const QString line = fromUtf8(lines[k]);
    const bool isBelowHeader = start->header && k > *start->header;
    QStringList cells;
    if (lines[k] == header) {
      cells = columning->names;
    } else if (isBelowHeader && k < start->firstData && !isCommentText(lines[k])) {
      if (!isRuler(lines[k])) cells = headingsByPlace(line, columning->fields, false);
    } else if (isData(k)) {
      for (const Span &field : columning->fields) cells << field.in(line);
    } else if (!isRuler(lines[k])) {
      cells << line.simplified();
    }
    for (QString &cell : cells)
      if (cell.contains('"') || cell.contains('\t')) cell = '"' + cell.replace('"', "\"\"") + '"';
    result.append(cells.join('\t').toStdString()).push_back('\n');
  }
  return result;
}

}  // namespace curvekrige::input
