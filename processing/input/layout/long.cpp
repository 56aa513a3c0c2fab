#include <cmath>

#include "processing/input/data/messages.h"
#include "processing/input/layout/family.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/measure.h"
#include "processing/input/layout/rowspans.h"
#include "processing/input/layout/values.h"
#include "processing/input/layout/years.h"
#include "processing/input/table/spannames.h"
#include "processing/input/time/dates.h"

namespace curvekrige::input {
namespace {

Columns besideTime(const Sheet &sheet, const TimeFields &time) {
  Columns columns = sheet.free;
  std::erase_if(columns, [&](int column) {
    return std::ranges::count(time.columns, column) > 0 || sheet.table.names[column].isEmpty();
  });
  return columns;
}

int valueColumn(const Sheet &sheet, const TimeFields &time) {
  const Table &table = sheet.table;
  if (!sheet.settings.valueField.isEmpty()) return table.require(sheet.settings.valueField, "VALUE_FIELD");
  Columns columns = statedColumns(table, sheet.settings);
  if (columns.empty()) {
    columns = besideTime(sheet, time);
    const auto keep = [&](auto test) {
      Columns kept;
      std::ranges::copy_if(columns, std::back_inserter(kept), test);
      if (!kept.empty()) columns = kept;
    };
    keep([&](int column) {
      return sheet.roles[column] == Role::Value || sheet.roles[column] == Role::Values;
    });
    keep([&](int column) { return table.isNumeric(column); });
    if (columns.size() > 1) keep([&](int column) { return sheet.rows.vary(table, column); });
    const std::vector<FlagColumn> flags = findFlags(table.names);
    keep([&](int column) { return std::ranges::count(flags, column, &FlagColumn::column) == 0; });
    keep([&](int column) { return sheet.roles.mayHoldValues(column); });
    keep([&](int column) { return !isCodeName(table.names[column]); });
    keep([&](int column) {
      return !namesLength(table.names[column]) && nameKey(table.names[column]) != "dapr";
    });
  }
  if (columns.empty()) refuse(tr("The long table has no field of values. Add one."));
  if (columns.size() > 1) {
    refuse(tr("Stations have a row for each '%1', and several fields could hold the values: %2. Name one in "
              "VARIABLE, or in FIELDS or VALUE_FIELD.")
               .arg(table.names[time.columns[0]], firstNames(table.namesOf(columns))));
  }
  return columns[0];
}

/// The time of the part numbered `part` within the period that starts at `start`; kNoData for 30 February.
double timeWithin(Role period, double start, double part) {
  if (period == Role::Year) {
    const QDate date(static_cast<int>(start), static_cast<int>(part), 1);
    return date.isValid() ? timeOf(date) : kNoData;
  }
  if (period == Role::Month)
    return part <= TimeAxis::toDateTime(start).date().daysInMonth() ? start + part - 1 : kNoData;
  return std::round((start * 24 + part) * 3600e3) / 86400e3;
}

/// What each row spans, judging by the rows' times and the fields' numbers.
Role periodOf(const Readings &rows, const Slices &parts) {
  const auto areWithin = [&](double low, double high, Index fewest) {
    return parts.times.size() >= fewest && parts.times.minCoeff() >= low && parts.times.maxCoeff() <= high;
  };
  const auto isYear = [](double time) { return time >= 1000 && time <= 3000 && time == std::floor(time); };
  const auto isFirst = [](double time) { return TimeAxis::toDateTime(time).date().day() == 1; };
  if (!rows.axis.isDated()) {
    const bool areMonths = parts.axis.kind == TimeAxis::Kind::MonthName || areWithin(1, 12, 12);
    return areMonths && std::ranges::all_of(rows.times, isYear) ? Role::Year : Role::None;
  }
  if (rows.axis.kind != TimeAxis::Kind::Date || parts.axis.kind != TimeAxis::Kind::Number) return Role::None;
  if (areWithin(1, 31, 28) && std::ranges::all_of(rows.times, isFirst)) return Role::Month;
  return areWithin(0, 24, parts.axis.unit == "h" ? 2 : 24) ? Role::Day : Role::None;
}

}  // namespace

Readings readLong(const Sheet &sheet, const TimeFields &time, Feedback &feedback) {
  const Table &table = sheet.table;
  const int column = valueColumn(sheet, time);
  const Variable variable = findVariable(sheet, {column});
  logInfo(feedback, tr("Long layout: times come from '%1' and values from '%2'.")
                        .arg(table.namesOf(time.columns).join("', '"), table.names[column]));
  Readings observations;
  std::vector<int> times =
      readRowTimes(table, sheet.roles, time, sheet.settings, &sheet.rows, observations, feedback);
  observations.columns.push_back(column);
  observations.variable = variable;
  observations.valueName = table.names[column];
  ValueReader reader(table, sheet.roles, {column}, time.columns, sheet.settings, feedback);
  observations.records.reserve(table.rowCount());
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    if (times[row] < 0) continue;
    const int station = sheet.rows.ofRow[row];
    observations.records.push_back({station, times[row], reader.read(row, column, sheet.rows.ids[station])});
  }
  reader.summarise(feedback);
  readLengths(sheet, column, times, observations, feedback);
  checkRepeats(sheet, time, column, times, feedback);
  observations.sortTimes();
  applyStatedTimes(observations, sheet.settings);
  return observations;
}

std::optional<Readings> readPeriodRows(const Sheet &sheet, const TimeFields &time, Feedback &feedback) {
  const Table &table = sheet.table;
  const Columns stated = statedColumns(table, sheet.settings);
  const FieldFamily family = largestFamily(table.names, stated.empty() ? besideTime(sheet, time) : stated);
  if (family.size() < 2 || !sheet.settings.valueField.isEmpty()) return std::nullopt;
  Quiet quiet(feedback);
  const std::optional<Slices> parts = family.slices(sheet.settings.dateFormat, quiet);
  if (!parts) return std::nullopt;
  Readings observations;
  const std::vector<int> starts =
      readRowTimes(table, sheet.roles, time, sheet.settings, &sheet.rows, observations, feedback);
  const Role period = periodOf(observations, *parts);
  if (period == Role::None) return std::nullopt;
  observations.variable = findVariable(sheet, family.columns, family.stem());
  if (stated.empty()) checkRivals(sheet, family, feedback);
  logInfo(feedback,
          tr("Each row holds the period in '%1', and the fields %2 hold its parts.")
              .arg(table.namesOf(time.columns).join("', '"), firstNames(table.namesOf(family.columns), 3)));

  std::optional<YearStart> years;
  if (period == Role::Year)
    years.emplace(table, time.columns[0], std::vector<int>(parts->times.begin(), parts->times.end()),
                  sheet.settings, feedback);
  std::vector<int> positions;
  observations.ends.clear();
  for (const double start : std::exchange(observations.times, {})) {
    for (const double part : parts->times) {
      const double moment = timeWithin(
          period, years ? years->calendarYear(static_cast<int>(start), static_cast<int>(part)) : start, part);
      positions.push_back(std::isnan(moment) ? -1 : static_cast<int>(observations.times.size()));
      if (!std::isnan(moment)) observations.times.push_back(moment);
    }
  }
  observations.axis = {period == Role::Day ? TimeAxis::Kind::DateTime : TimeAxis::Kind::Date};
  observations.areStampedAtEnd =
      period == Role::Day && parts->times.minCoeff() > 0 && parts->times.maxCoeff() == 24;
  observations.columns.insert(observations.columns.end(), family.columns.begin(), family.columns.end());
  ValueReader reader(table, sheet.roles, family.columns, time.columns, sheet.settings, feedback);
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    for (Index part = 0; starts[row] >= 0 && part < family.size(); ++part) {
      const int station = sheet.rows.ofRow[row], column = family.columns[part],
                position = positions[starts[row] * family.size() + part];
      if (position < 0) continue;
      observations.records.push_back({station, position, reader.read(row, column, sheet.rows.ids[station])});
    }
  }
  reader.summarise(feedback);
  observations.sortTimes();
  applyStatedTimes(observations, sheet.settings);
  return observations;
}

}  // namespace curvekrige::input
