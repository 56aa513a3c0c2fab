#include "processing/input/layout/timefields.h"

#include <QRegularExpression>
#include <cmath>
#include <set>
#include <span>

#include "processing/input/data/messages.h"
#include "processing/input/layout/casts.h"
#include "processing/input/layout/rowspans.h"
#include "processing/input/layout/years.h"
#include "processing/input/table/spannames.h"
#include "processing/input/text/strings.h"
#include "processing/input/text/textindex.h"
#include "processing/input/time/clock.h"
#include "processing/input/time/quantities.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {
namespace {

/// 0600 for "0600 UTC" and "0600Z".
std::string_view withoutUtc(std::string_view text) {
  for (const std::string_view zone : {"UTC", "GMT", "Z"})
    if (text.ends_with(zone)) return trimmed(text.substr(0, text.size() - zone.size()));
  return text;
}

TimeSort sortOf(const Table &table, int column) {
  return timeSort(foldedText(withoutUtc(table.example(column))));
}

bool namesZone(const QString &name, const QString &zones) {
  return name.contains(QRegularExpression("(?i)(" + zones + R"()[\W_]*$)"));
}

/// Whether some of the dates have a time of day other than midnight.
bool hasOwnClock(const Table &table, int column) {
  return std::ranges::any_of(table.sampleRows(200), [&](Index row) {
    const std::string_view text = table.at(row, column);
    return text.find(':') != kNowhere && text.find("00:00:00") == kNowhere;
  });
}

/// Whether the hours have fractions, as in 6.5 or 6.25, rather than minutes, as in 6.30.
bool hasDecimalHours(const Table &table, int column) {
  bool hasQuarters = false, hasMinutes = false;
  for (Index row = 0; row < table.rowCount(); ++row) {
    const std::string_view text = table.at(row, column);
    const size_t mark = text.find_first_of(".,");
    if (mark == kNowhere || !parseNumber(text)) continue;
    const std::string_view fraction = text.substr(mark + 1);
    if (fraction.find_first_not_of('0') == kNowhere) continue;
    if (fraction.size() != 2 || fraction >= "60") return true;
    (isAmong(fraction, "25 50") ? hasQuarters : hasMinutes) = true;
  }
  return hasQuarters && !hasMinutes;
}

/// Turns 6.5 into 6:30:0, and leaves other text as it is.
std::string clockOfHours(std::string_view text) {
  const std::optional<double> hours = parseNumber(text, ownMark(text));
  if (!hours || *hours < 0 || *hours > 24) return std::string(text);
  const long seconds = std::lround(*hours * 3600);
  return std::to_string(seconds / 3600) + ':' + std::to_string(seconds / 60 % 60) + ':' +
         std::to_string(seconds % 60);
}

/// Whether the text has a date and ends in a time of day, with no offset.
bool endsInLocalClock(std::string_view text) {
  const size_t colon = text.find(':');
  return colon != kNowhere && colon > 8 && text.find_first_not_of("0123456789:.", colon) == kNowhere;
}

/// The sets of columns that names suggest, best first.
std::vector<Columns> namedCandidates(const Table &table, const Roles &roles, const Columns &free) {
  const auto all = [&](Role role) {
    Columns columns = roles.all(role);
    std::erase_if(columns, [&](int column) {
      return !std::ranges::count(free, column) || sortOf(table, column) == TimeSort::None;
    });
    std::stable_partition(columns.begin(), columns.end(),
                          [&](int column) { return namesZone(table.names[column], "utc|gmt"); });
    return columns;
  };
  // The columns of these roles, up to the first that is missing.
  const auto chain = [&](Columns columns, std::initializer_list<Role> parts) {
    for (const Role role : parts) {
      if (all(role).empty()) break;
      columns.push_back(all(role)[0]);
    }
    return columns;
  };
  const Columns times = all(Role::Time);
  const bool hasClock = !times.empty() && sortOf(table, times[0]) == TimeSort::Number &&
                        table.example(times[0]).find(':') != std::string_view::npos;
  const Role clock = hasClock ? Role::Time : Role::Hour;
  std::vector<Columns> candidates;
  for (const int date : all(Role::Date)) {
    if (sortOf(table, date) == TimeSort::Date || parseNumber(table.example(date)).value_or(0) > 1e4) {
      candidates.push_back(hasOwnClock(table, date) ? Columns{date} : chain({date}, {clock, Role::Minute}));
    }
  }
  if (!times.empty() && sortOf(table, times[0]) == TimeSort::Date) candidates.push_back({times[0]});
  const Columns byMonth = chain({}, {Role::Year, Role::Month, Role::Day, clock, Role::Minute});
  const Columns byDay = chain(
      {}, {Role::Year, all(Role::DayOfYear).empty() ? Role::Day : Role::DayOfYear, clock, Role::Minute});
  candidates.push_back(byMonth.size() >= byDay.size() ? byMonth : byDay);
  if (const Columns days = chain({}, {Role::Month, Role::Day}); days.size() == 2) candidates.push_back(days);
  if (const Columns layer = chain({}, {Role::Top, Role::Bottom});
      layer.size() == 2 && sortOf(table, layer[0]) != TimeSort::Date)
    candidates.push_back(layer);
  // Beside a day or a month, a column named t is more likely a temperature.
  for (const Role role : {Role::DayOfYear, Role::Day, Role::Month, Role::Hour})
    if (times.size() == 1 && nameWords(table.names[times[0]])[0] == "t" && !all(role).empty())
      candidates.push_back({all(role)[0]});
  for (const Role role : {Role::Time, Role::Times, Role::Depth, Role::DayOfYear, Role::Day, Role::Month,
                          Role::Hour, Role::Minute}) {
    for (const int column : all(role)) candidates.push_back({column});
  }
  for (const int column : free) {
    const TimeSort sort = column < 50 ? sortOf(table, column) : TimeSort::None;
    if (sort == TimeSort::Date || sort == TimeSort::Month) candidates.push_back({column});
  }
  for (const Role role : {Role::Position, Role::Date}) {
    for (const int column : all(role)) candidates.push_back({column});
  }
  return candidates;
}

/// A field such as "Start Time" or "Hour Ending", if the stations' dates repeat and it tells their rows
/// apart. The time at which a day's one sample was taken is no such field.
int clockOfRepeats(const Table &table, int date, const Columns &free, const RowStations *rows) {
  constexpr Index kRowsRead = 20'000;
  Columns clocks = free;
  std::erase_if(clocks, [&](int column) {
    const auto isOfClock = [](const std::string &word) {
      return isAmong(word, "time hour hr he zeit uhrzeit heure hora");
    };
    return column == date || std::ranges::none_of(nameWords(table.names[column]), isOfClock) ||
           mayNameLength(table.names[column]) || sortOf(table, column) != TimeSort::Number;
  });
  std::ranges::stable_partition(
      clocks, [&](int column) { return namesEnd(table.names[column]) == namesEnd(table.names[date]); });
  for (const int clock : clocks) {
    std::set<std::pair<int, std::string_view>> days;
    std::set<std::tuple<int, std::string_view, std::string_view>> moments;
    bool areClocks = true;
    for (Index row = 0; row < std::min(kRowsRead, table.rowCount()) && areClocks; ++row) {
      const int station = rows ? rows->ofRow[row] : 0;
      const std::string_view text = table.at(row, clock);
      const double hours = parseNumber(text).value_or(kNoData);
      areClocks = text.find(':') != kNowhere ||
                  (hours >= 0 && hours <= 2400 && std::fmod(hours, 100) < 60 && hours == std::floor(hours));
      days.emplace(station, table.at(row, date));
      moments.emplace(station, table.at(row, date), text);
    }
    if (areClocks && moments.size() >= 2 * days.size()) return clock;
  }
  return kNoColumn;
}

/// Adds a further column's cell to the text of a time.
void appendPart(std::string &text, std::string_view part, Role role, Role first) {
  if (part.ends_with(".0")) part.remove_suffix(2);
  const bool isDigits = std::ranges::all_of(part, isDigit);
  const auto pad = [&](size_t width) {
    text.append(isDigits ? width - std::min(width, part.size()) : 0, '0');
  };
  if (role == Role::Bottom || role == Role::Month) {
    text += '-';
  } else if (role == Role::Day || role == Role::DayOfYear) {
    const bool followsYear = first == Role::Year && text.size() == 4;
    if (first == Role::Month && text.size() == 1) text.insert(0, "0");
    if (!followsYear) text += '-';
    pad(followsYear ? 3 : 2);
  } else {
    // Of a date-time at midnight, only the date counts.
    if (const size_t midnight = text.find("00:00:00"); midnight != std::string::npos && midnight > 0)
      text.resize(midnight - 1);
    text += role == Role::Minute ? ':' : ' ';
    pad(part.size() > 2 ? 4 : 2);
  }
  text += part;
}

}  // namespace

std::optional<TimeFields> findTimeFields(const Table &table, const Roles &roles, const Columns &free,
                                         const ReadSettings &settings, const RowStations *rows) {
  TimeFields stated;
  for (const QString &field : settings.timeFields)
    stated.columns.push_back(table.require(field, "TIME_FIELD"));
  // Unless all names tell their part, the order given stands.
  if (std::ranges::none_of(stated.columns, [&](int column) { return roles[column] == Role::None; })) {
    std::ranges::stable_sort(stated.columns, {}, [&](int column) {
      return roles[column] == Role::Time ? Role::Hour : roles[column];
    });
  }
  if (!stated.columns.empty()) return stated;
  const bool isOneReadingEach = rows && settings.layout == Layout::Long && !rows->repeat();
  const auto varies = [&](int column) { return !rows || isOneReadingEach || rows->vary(table, column); };
  Columns others = free;
  std::erase_if(others, [&](int column) {
    return std::ranges::count(table.chosen, column) > 0 && table.chosen.size() == 1;
  });
  for (Columns &columns : namedCandidates(table, roles, others)) {
    if (columns.size() == 1 && sortOf(table, columns[0]) == TimeSort::Date &&
        !hasOwnClock(table, columns[0])) {
      const int clock = clockOfRepeats(table, columns[0], others, rows);
      if (clock != kNoColumn && (!rows || castAxis(table, others, columns[0], *rows) == kNoColumn))
        columns.push_back(clock);
    }
    if (!std::ranges::any_of(columns, varies)) continue;
    const int clock = *std::ranges::find_if(columns, varies);
    const bool mayBeScans =
        rows && roles[clock] <= Role::Minute && (clock == columns[0] || roles[clock] == Role::Time);
    const int depth = mayBeScans ? castAxis(table, others, clock, *rows) : kNoColumn;
    return TimeFields{depth == kNoColumn || depth == table.find(settings.valueField) ? columns
                                                                                     : Columns{depth}};
  }
  return std::nullopt;
}

std::vector<int> readStamps(const Table &table, const Roles &roles, const TimeFields &time,
                            const ReadSettings &settings, const RowStations *rows, Readings &observations,
                            Feedback &feedback) {
  const int first = time.columns[0];
  std::vector<int> positions(table.rowCount(), -1);
  TextIndex texts;
  std::string text;
  Index timeless = 0;
  const int last = time.columns.back();
  const bool endsInDecimals = last != first && roles[last] == Role::Hour && hasDecimalHours(table, last);
  if (endsInDecimals)
    logInfo(feedback, tr("The field '%1' is read as decimal hours, so 6.5 is 06:30.").arg(table.names[last]));
  std::optional<YearStart> years;
  if (roles[first] == Role::Year && time.columns.size() > 1 && roles[time.columns[1]] == Role::Month)
    years.emplace(table, first, std::vector<int>(), settings, feedback);
  const bool hasYearSpans = roles[first] == Role::Year && holdsYearSpans(table, first);
  const int zone = table.example(last).find(':') == kNowhere ? kNoColumn : roles.first(Role::Zone);
  if (zone != kNoColumn && !zoneOffset(table.example(zone)).empty())
    logInfo(
        feedback,
        tr("Times of day are in the zones that '%1' names, and are turned into UTC.").arg(table.names[zone]));
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (row % 4096 == 0) feedback.throwIfCancelled();
    if (rows && rows->ofRow[row] < 0) continue;
    if (std::ranges::any_of(time.columns, [&](int column) { return isGapText(table.at(row, column)); })) {
      ++timeless;
      continue;
    }
    text = hasYearSpans ? startingYear(table.at(row, first)) : table.at(row, first);
    if (time.columns.size() > 1 && text.ends_with(".0")) text.resize(text.size() - 2);
    if (years && !years->isCalendar()) {
      const std::string month = foldedText(table.at(row, time.columns[1]));
      if (const std::optional<double> year = parseNumber(text); year && std::abs(*year) < 1e4)
        text = std::to_string(years->calendarYear(
            static_cast<int>(*year),
            static_cast<int>(std::clamp<double>(parseNumber(month).value_or(monthNumber(month)), 0, 13))));
    }
    for (const int column : std::span(time.columns).subspan(1)) {
      const std::string_view part = withoutUtc(table.at(row, column));
      if (endsInDecimals && column == last) {
        appendPart(text, clockOfHours(part), Role::Hour, roles[first]);
      } else {
        appendPart(text, part, roles[column], roles[first]);
      }
    }
    if (zone != kNoColumn && endsInLocalClock(text)) text += zoneOffset(table.at(row, zone));
    positions[row] = texts.add(text);
  }
  const QString names = table.namesOf(time.columns).join("', '");
  if (timeless > 0)
    logWarning(feedback,
               tr("%1 row(s) have no time in '%2', and are left out.").arg(QString::number(timeless), names));

  const SerialDates serials = roles[first] == Role::Date   ? SerialDates::Likely
                              : roles[first] == Role::Time ? SerialDates::Clocks
                                                           : SerialDates::Never;
  Slices slices = parseTimeTexts(texts.texts(), {settings.dateFormat, serials},
                                 tr("The field '%1'").arg(names), feedback);
  if (time.columns.size() > 1 && roles[time.columns[1]] == Role::DayOfYear && slices.axis.isDated())
    countFromOctober(slices.times, table, first, time.columns[1], feedback);
  if (slices.axis.kind == TimeAxis::Kind::DateTime && zone == kNoColumn && endsInLocalClock(text) &&
      namesZone(table.names[last], "local|lst"))
    logWarning(feedback, tr("'%1' holds local times with no offset. They are read as if in UTC, so stations "
                            "in different zones do not line up.")
                             .arg(table.names[last]));
  observations.setTimes(slices);
  observations.areStampedAtEnd = slices.axis.isDated() && closeAtTwentyFour(texts.texts(), slices.times);
  observations.timeName = table.names[first];
  observations.columns = observations.timeColumns = time.columns;
  if (slices.axis.kind == TimeAxis::Kind::Number) {
    if (slices.axis.unit.isEmpty()) observations.axis.unit = unitOf(table.names[first]);
    if (const auto stated = table.units.find(first);
        observations.axis.unit.isEmpty() && stated != table.units.end())
      observations.axis.unit = unitNamed(foldedText(readableUnit(stated->second.value(0)).toStdString()));
    observations.daysPerUnit = daysPerUnitNamed(table.names[last]);
  }
  return positions;
}

}  // namespace curvekrige::input
