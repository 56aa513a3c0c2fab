#include "processing/input/layout/rowspans.h"

#include <QRegularExpression>
#include <cmath>
#include <set>

#include "curvekrige/curves/spacing.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/spannames.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

/// The share of the long rows that must fit their neighbours.
constexpr double kMostFit = 0.7;

/// In days, by record; kNoData where the row gives none.
using Lengths = std::vector<double>;

/// What must be added to the ends for most of them to meet a start: nothing, or the day, minute or second
/// that 31 January, 00:59 and 00:59:59 leave out.
double lastStep(const std::vector<double> &starts, const Vector &ends, bool areDates, bool areSame) {
  std::set<qint64> begun;
  for (const double start : starts) begun.insert(millisecondsOf(start));
  const auto meetings = [&](double step) {
    return std::ranges::count_if(ends,
                                 [&](double end) { return begun.contains(millisecondsOf(end + step)); });
  };
  if (areDates) return areSame || meetings(1) > meetings(0) ? 1 : 0;
  return std::ranges::max({0.0, 1.0 / 1440, 1.0 / 86400, 1.0 / 86400e3}, {}, meetings);
}

/// The share of the rows with a count of more than one step whose span has no other amount in it, and meets
/// another row. `direction` is -1 for spans that end with their rows. With `allowsZeros`, the unread days may
/// hold 0.
double shareThatFits(const Readings &observations, const Lengths &lengths, double step, int direction,
                     bool allowsZeros) {
  const std::vector<Record> &records = observations.records;
  const auto stride = static_cast<int>(1 + records.size() / 1'000'000);
  std::vector<std::tuple<int, double, double, double>> rows;  // station, time, length, value
  for (size_t k = 0; k < records.size(); ++k) {
    if (!std::isnan(records[k].value) && records[k].station % stride == 0)
      rows.emplace_back(records[k].station, -direction * observations.times[records[k].time],
                        std::isnan(lengths[k]) ? 0 : lengths[k], records[k].value);
  }
  std::ranges::sort(rows);
  double tried = 0, fitting = 0;
  for (Index k = 0; k < std::ssize(rows); ++k) {
    const auto [station, time, length, value] = rows[k];
    if (length < 1.5 * step) continue;
    const double edge = time - length;
    Index before = k - 1;
    const auto isOwn = [&, own = station] { return before >= 0 && std::get<0>(rows[before]) == own; };
    while (allowsZeros && isOwn() && std::get<1>(rows[before]) > edge + step / 2 &&
           std::get<3>(rows[before]) == 0)
      --before;
    if (!isOwn()) continue;
    ++tried;
    fitting += std::abs(std::get<1>(rows[before]) - edge) < step / 2;
  }
  return tried > 0 ? fitting / tried : kNoData;
}

Lengths lengthsIn(const Table &table, int column, const std::vector<int> &positions, double unit) {
  Lengths lengths;
  std::string_view last;
  double length = kNoData;
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (positions[row] < 0) continue;
    if (const std::string_view text = table.at(row, column); text != std::exchange(last, text)) {
      const std::optional<double> count = parseNumber(text, ownMark(text));
      length = count ? *count * unit : parseLength(text).value_or(kNoData);
    }
    lengths.push_back(length > 0 && length < 1e5 ? length : kNoData);
  }
  return lengths;
}

TimeSort sortIn(const Table &table, int column) { return timeSort(foldedText(table.example(column))); }

/// The columns of the span's other edge, by their names; those of the time itself if there are none. The day
/// on which a station closed is the same in all its rows, and is no edge.
Columns namedEdge(const Table &table, const Columns &time, const RowStations *rows) {
  Columns other = time;
  for (int &column : other) {
    const int edge = otherEdge(table.names, column);
    if (edge != kNoColumn && sortIn(table, edge) == sortIn(table, column) &&
        (!rows || rows->vary(table, edge)))
      column = edge;
  }
  return other;
}

/// The first few other fields of dates, of which one may be the end under any name.
std::vector<Columns> laterDates(const Table &table, const Columns &time, const RowStations *rows) {
  constexpr size_t kMostTried = 3;
  std::vector<Columns> dates;
  for (int column = 0;
       time.size() == 1 && column < std::min(table.columnCount(), 50) && dates.size() < kMostTried;
       ++column) {
    if (column != time[0] && sortIn(table, column) == TimeSort::Date && (!rows || rows->vary(table, column)))
      dates.push_back({column});
  }
  return dates;
}

/// Whether some of the other dates lie days after their rows' own, and most of those are where the station's
/// next row starts, or the day before.
bool leadToNextRow(const std::vector<double> &times, const std::vector<int> &positions,
                   const std::vector<double> &others, const std::vector<int> &otherPositions,
                   const RowStations *rows) {
  std::vector<std::tuple<int, double, double>> spans;
  for (size_t row = 0; row < positions.size(); ++row) {
    if (positions[row] >= 0 && otherPositions[row] >= 0)
      spans.emplace_back(rows ? rows->ofRow[row] : 0, times[positions[row]], others[otherPositions[row]]);
  }
  std::ranges::sort(spans);
  Index tried = 0, meeting = 0;
  for (size_t k = 1; k < spans.size(); ++k) {
    const auto [station, start, end] = spans[k - 1];
    const auto [next, begins, unused] = spans[k];
    if (next != station || begins == start || end - start < 1) continue;
    ++tried;
    meeting += begins >= end && begins <= end + 1;
  }
  return tried >= 2 && static_cast<double>(meeting) >= kMostFit * static_cast<double>(tried);
}

/// Whether a sample of a column is of ones and a few larger whole numbers, as counts of days are.
bool looksLikeCount(const Table &table, int column) {
  Index ones = 0, larger = 0;
  for (const Index row : table.sampleRows(2000)) {
    const double count =
        isGapText(table.at(row, column)) ? 1 : parseNumber(table.at(row, column)).value_or(0);
    if (count < 1 || count > 400 || count != std::floor(count)) return false;
    ++(count == 1 ? ones : larger);
  }
  return larger >= 3 && ones > larger;
}

/// Gives each row the span between its time and the other edge. An end is moved on to the next row's start if
/// the table means it to be included. Nothing changes if the two are no edges of one span.
void joinEdges(Readings &observations, std::vector<int> &positions, const Vector &others,
               const std::vector<int> &otherPositions, bool isOtherTheEnd) {
  const std::vector<double> own = observations.times;
  const double sign = isOtherTheEnd ? 1 : -1;
  Index forward = 0, same = 0, backward = 0;
  for (size_t row = 0; row < positions.size(); ++row) {
    if (positions[row] < 0 || otherPositions[row] < 0) continue;
    const double length = sign * (others[otherPositions[row]] - own[positions[row]]);
    ++(length > 0 ? forward : length == 0 ? same : backward);
  }
  if (forward <= 20 * backward) return;
  const bool areDates =
      observations.axis.kind == TimeAxis::Kind::Date && others == others.array().floor().matrix();
  const double step = isOtherTheEnd ? lastStep(own, others, areDates, same > 0)
                                    : lastStep({others.begin(), others.end()},
                                               Vector::Map(own.data(), std::ssize(own)), areDates, same > 0);
  SpanList spans;
  for (size_t row = 0; row < positions.size(); ++row) {
    if (positions[row] < 0) continue;
    const double time = own[positions[row]],
                 other = otherPositions[row] < 0 ? kNoData : others[otherPositions[row]];
    const double start = isOtherTheEnd ? time : other, end = (isOtherTheEnd ? other : time) + step;
    positions[row] = end > start ? spans.add(start, end) : spans.add(time, time);
  }
  spans.moveInto(observations);
}

}  // namespace

bool closeAtTwentyFour(const std::vector<std::string> &texts, const Vector &times) {
  static const QRegularExpression clock(
      R"((?:\d[\sTt_]+|^\d{8})(?<hour>24|0?0)(?:[:.h]?00){0,2}(?:\.0+)?\s*(?:[Zz]|UTC|GMT|[-+]\d\d:?\d\d)?$)");
  Index closing = 0, opening = 0;
  std::set<double> days;
  for (Index k = 0; k < times.size(); ++k) {
    days.insert(std::ceil(times[k]));
    if (millisecondsOf(times[k]) % 900'000 != 0) continue;  // no zone's midnight
    const QString hour = clock.match(fromUtf8(texts[k])).captured("hour");
    if (!hour.isEmpty()) ++(hour == "24" ? closing : opening);
  }
  return opening == 0 && closing > 0 && 2 * closing >= std::ssize(days) - 1;
}

std::vector<int> readRowTimes(const Table &table, const Roles &roles, const TimeFields &time,
                              const ReadSettings &settings, const RowStations *rows, Readings &observations,
                              Feedback &feedback) {
  std::vector<int> positions = readStamps(table, roles, time, settings, rows, observations, feedback);
  if (!observations.axis.isDated()) return positions;
  const bool isEnd =
      std::ranges::any_of(time.columns, [&](int column) { return namesEnd(table.names[column]); });
  const Columns named = namedEdge(table, time.columns, rows);
  for (const Columns &other :
       named != time.columns ? std::vector<Columns>{named} : laterDates(table, time.columns, rows)) {
    Quiet quiet(feedback);
    Readings edges;
    std::vector<int> ofEdges;
    try {
      ofEdges = readStamps(table, roles, {other}, settings, rows, edges, quiet);
    } catch (const InputError &error) {
      if (other == named)
        logWarning(feedback, tr("The rows' spans are not read. %1").arg(QString::fromUtf8(error.what())));
    }
    if (!edges.axis.isDated() ||
        (other != named && !leadToNextRow(observations.times, positions, edges.times, ofEdges, rows)))
      continue;
    const bool isOtherTheEnd = other != named || !isEnd;
    joinEdges(observations, positions, Vector::Map(edges.times.data(), std::ssize(edges.times)), ofEdges,
              isOtherTheEnd);
    if (observations.ends.empty()) continue;
    for (const int column : other)
      if (std::ranges::count(time.columns, column) == 0) observations.timeColumns.push_back(column);
    observations.columns = observations.timeColumns;
    logInfo(feedback, tr("Each value covers the span from '%1' to '%2'.")
                          .arg(table.namesOf(isOtherTheEnd ? time.columns : other).join("', '"),
                               table.namesOf(isOtherTheEnd ? other : time.columns).join("', '")));
    return positions;
  }
  observations.areStampedAtEnd |=
      named == time.columns && isEnd && observations.axis.kind == TimeAxis::Kind::DateTime;
  return positions;
}

void readLengths(const Sheet &sheet, int valueColumn, std::vector<int> &positions, Readings &observations,
                 Feedback &feedback) {
  const Table &table = sheet.table;
  if (!observations.axis.isDated() || !observations.ends.empty()) return;
  for (const int column : sheet.free) {
    const QString &name = table.names[column];
    if (column == valueColumn || std::ranges::count(observations.timeColumns, column) > 0 ||
        !(mayNameLength(name) || looksLikeCount(table, column)))
      continue;
    std::vector<double> sorted = observations.times;
    std::ranges::sort(sorted);
    const bool isSure = namesLength(name), isCount = !isSure || !parseLength(table.example(column)),
               areDates = observations.axis.kind == TimeAxis::Kind::Date;
    const double step = areDates ? 1 : usualStep(Vector::Map(sorted.data(), std::ssize(sorted)));
    const Lengths lengths = lengthsIn(table, column, positions, daysOfUnitIn(name).value_or(step));
    if (std::ranges::none_of(lengths, [&](double length) { return length > (isCount ? 1.5 * step : 0); }))
      continue;
    const double back = isCount ? shareThatFits(observations, lengths, step, -1, isSure) : 0,
                 on = isCount ? shareThatFits(observations, lengths, step, 1, isSure) : 1;
    if (!(back >= kMostFit) && !(on >= kMostFit)) {
      if (isSure)
        logWarning(feedback,
                   tr("The field '%1' may say how long each value took, but the rows around do not fit that, "
                      "so it is not used. To use it, give each row a start and an end.")
                       .arg(name));
      continue;
    }
    const Stamp stated = sheet.settings.stamp;
    const bool runsBack = stated == Stamp::Auto ? observations.areStampedAtEnd || (isCount && !(on > back))
                                                : stated == Stamp::End;
    // A date closes its span with its own day, unless the user says that it is the morning after.
    const double past = areDates && stated == Stamp::Auto && !observations.areStampedAtEnd ? 1 : 0;
    SpanList spans;
    size_t k = 0;
    for (int &position : positions) {
      if (position < 0) continue;
      const double time = observations.times[position], length = std::isnan(lengths[k]) ? step : lengths[k];
      position = runsBack ? spans.add(time + past - length, time + past) : spans.add(time, time + length);
      observations.records[k++].time = position;
    }
    spans.moveInto(observations);
    observations.columns.push_back(column);
    return logInfo(feedback, (runsBack ? tr("Each value covers the time that '%1' gives, up to its row's.")
                                       : tr("Each value covers the time that '%1' gives, from its row's on."))
                                 .arg(name));
  }
}

}  // namespace curvekrige::input
