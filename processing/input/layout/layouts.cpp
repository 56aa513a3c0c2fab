#include "processing/input/layout/layouts.h"

#include <QRegularExpression>

#include "processing/input/data/messages.h"
#include "processing/input/layout/casts.h"
#include "processing/input/layout/measure.h"
#include "processing/input/table/flags.h"
#include "processing/input/time/times.h"

namespace curvekrige::input {
namespace {

Columns matching(const Table &table, const QString &field) {
  if (const int column = table.find(field); column != kNoColumn) return {column};
  Columns columns;
  const QRegularExpression pattern(
      QRegularExpression::anchoredPattern(QRegularExpression::escape(field.trimmed()).replace("\\*", ".*")),
      QRegularExpression::CaseInsensitiveOption);
  for (int column = 0; column < table.columnCount(); ++column) {
    if (pattern.match(table.names[column]).hasMatch()) columns.push_back(column);
  }
  return columns;
}

}  // namespace

Columns freeColumns(const Table &table, const Roles &roles, const Columns &taken) {
  Columns columns;
  for (int column = 0; column < table.columnCount(); ++column) {
    const bool isId = isIdRole(roles[column]) || column == table.keyColumn;
    if (!isId && std::ranges::count(taken, column) == 0) columns.push_back(column);
  }
  for (const FlagColumn &flags : findFlags(table.names))
    if (flags.owner != kNoColumn) std::erase(columns, flags.column);
  return columns;
}

Columns statedColumns(const Table &table, const ReadSettings &settings) {
  if (!table.chosen.empty()) return table.chosen;
  Columns columns;
  std::vector<bool> isTaken(table.columnCount());
  for (const QString &field : settings.stationFields)
    if (const int column = table.find(field); column != kNoColumn) isTaken[column] = true;
  for (const QString &item : settings.fields) {
    for (const QString &field :
         table.find(item) == kNoColumn ? item.split(',', Qt::SkipEmptyParts) : QStringList{item}) {
      const Columns found = matching(table, field);
      if (found.empty() && !settings.binds) return {};
      if (found.empty()) table.require(field, "FIELDS");
      for (const int column : found) {
        if (!isTaken[column]) columns.push_back(column);
        isTaken[column] = true;
      }
    }
  }
  return columns;
}

bool applyStatedTimes(Readings &observations, const ReadSettings &settings) {
  if (settings.times.isEmpty()) return false;
  const Slices stated = parseTimes(settings.times, "TIMES", settings.dateFormat);
  const bool fits = stated.times.size() == std::ssize(observations.times);
  if (!settings.binds && (!fits || observations.axis.isDated())) return false;
  if (!fits) {
    refuse(tr("TIMES lists %1 times, but the curves have %2 values. Give one time for each.")
               .arg(stated.times.size())
               .arg(observations.times.size()));
  }
  observations.setTimes(stated);
  observations.daysPerUnit = 0;
  return true;
}

bool hasRepeatedRows(const Sheet &sheet) {
  const ReadSettings &settings = sheet.settings;
  if (settings.layout != Layout::Auto) return settings.layout == Layout::Long;
  if (arrayColumn(sheet.table, sheet.roles, settings) != kNoColumn) return false;
  if (!settings.timeFields.isEmpty()) return true;
  if (std::ssize(sheet.rows.firstRows) == sheet.table.rowCount() && !sheet.rows.repeat()) return false;
  const Columns stated = statedColumns(sheet.table, settings);
  const bool looksWide =
      stated.empty() ? largestFamily(sheet.table.names, sheet.free).size() > 2 : stated.size() > 1;
  const bool hasTimes =
      findTimeFields(sheet.table, sheet.roles, sheet.free, settings, &sheet.rows).has_value();
  if (!looksWide) return hasTimes || sheet.rows.repeat();
  // Wide rows at one place are twins, unless their ids or times say that they are periods of one station.
  return sheet.rows.repeat() &&
         (sheet.rows.areNamed || (hasTimes && sheet.roles.first(Role::Id) == kNoColumn));
}

Readings readRepeatedRows(const Sheet &sheet, Feedback &feedback) {
  std::optional<TimeFields> time =
      findTimeFields(sheet.table, sheet.roles, sheet.free, sheet.settings, &sheet.rows);
  if (sheet.settings.timeFields.isEmpty()) {
    const int axis = formatAxis(sheet.table, sheet.free, time ? time->columns[0] : kNoColumn, sheet.rows);
    if (axis != kNoColumn) time = TimeFields{{axis}};
  }
  if (!time) {
    findVariable(sheet, {});
    refuse(
        tr("Stations have several rows each, as in a long table, but no field of times was found. Set "
           "TIME_FIELD "
           "in curvekrige:curves, or filter the layer to a row per station."));
  }
  if (std::optional<Readings> periods = readPeriodRows(sheet, *time, feedback)) return std::move(*periods);
  return readLong(sheet, *time, feedback);
}

Readings readSingleRows(const Sheet &sheet, Feedback &feedback) {
  const int array = arrayColumn(sheet.table, sheet.roles, sheet.settings);
  if (array != kNoColumn) return readArrays(sheet, array, feedback);
  // VARIABLE or FILTER may leave a long table with one time.
  const ReadSettings &settings = sheet.settings;
  if (settings.binds && !(settings.filter + settings.variable).isEmpty() && settings.times.isEmpty() &&
      settings.layout == Layout::Auto && largestFamily(sheet.table.names, sheet.free).size() < 3 &&
      statedColumns(sheet.table, settings).size() < 2) {
    const std::optional<TimeFields> time =
        findTimeFields(sheet.table, sheet.roles, sheet.free, settings, nullptr);
    if (time && sheet.roles[time->columns[0]] < Role::Depth) return readLong(sheet, *time, feedback);
  }
  return readWide(sheet, feedback);
}

}  // namespace curvekrige::input
