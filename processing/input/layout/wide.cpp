#include <numeric>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"
#include "processing/input/layout/family.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/measure.h"
#include "processing/input/layout/rowspans.h"
#include "processing/input/layout/values.h"
#include "processing/input/time/times.h"

namespace curvekrige::input {
namespace {

constexpr Index kCellsAReport = 20'000;

Columns without(Columns columns, Columns others) {
  std::ranges::sort(others);
  std::erase_if(columns, [&](int column) { return std::ranges::binary_search(others, column); });
  return columns;
}

Columns numericColumns(const Sheet &sheet, Columns columns) {
  std::erase_if(columns, [&](int column) {
    return sheet.table.names[column].isEmpty() || !sheet.table.isNumeric(column);
  });
  return columns;
}

[[noreturn]] void refuseRivals(const Table &table, const FieldFamily &family, const FieldFamily &rival) {
  refuse(tr("Two sets of fields could hold the curves: %1; and %2. Set FIELDS to one, as in %3, or set "
            "VARIABLE.")
             .arg(firstNames(table.namesOf(family.columns), 2), firstNames(table.namesOf(rival.columns), 2),
                  family.prefix + '*' + family.suffix));
}

// Whether it is numbered like a field that is named as a covariate, as c2 to c60 are like c1.
bool isOfCovariates(const Sheet &sheet, const FieldFamily &family) {
  if (family.size() == 0 || timeSort(family.times[0]) != TimeSort::Number) return false;
  Columns columns = family.columns;
  for (const QString &field : sheet.settings.stationFields)
    if (const int column = sheet.table.find(field); column != kNoColumn) columns.push_back(column);
  std::ranges::sort(columns);
  const FieldFamily joined = largestFamily(sheet.table.names, columns);
  return joined.prefix == family.prefix && joined.size() > family.size();
}

FieldFamily detectFamily(const Sheet &sheet, Feedback &feedback) {
  const Table &table = sheet.table;
  const bool hasTimes = !sheet.settings.times.isEmpty();
  if (const Columns cut = table.format == "ESRI Shapefile" ? truncatedFamily(table.names) : Columns();
      !cut.empty()) {
    if (hasTimes) return {.columns = cut};
    refuse(tr("The shapefile has cut the times off the fields %1. Set TIMES.")
               .arg(firstNames(table.namesOf(cut), 3)));
  }
  FieldFamily family = largestFamily(table.names, sheet.free);
  if (isOfCovariates(sheet, family)) {
    const Sheet rest{table, sheet.roles, sheet.rows, sheet.settings,
                     numericColumns(sheet, without(sheet.free, family.columns))};
    if (FieldFamily other = largestFamily(table.names, rest.free); other.size() > 1) {
      if (timeSort(other.times[0]) == TimeSort::Number) refuseRivals(table, other, family);
      checkRivals(rest, other, feedback);
      return other;
    }
  }
  const bool isSingleDate = family.size() == 1 && timeSort(family.times[0]) == TimeSort::Date;
  if (family.size() > 1 || isSingleDate) {
    checkRivals(sheet, family, feedback);
    return family;
  }
  const Columns numeric = numericColumns(sheet, sheet.free);
  if (hasTimes && parseTimes(sheet.settings.times, "TIMES", sheet.settings.dateFormat).times.size() ==
                      std::ssize(numeric)) {
    return {.columns = numeric};
  }
  if (const int value = sheet.roles.first(Role::Value); value != kNoColumn) return {.columns = {value}};
  if (!sheet.settings.binds && numeric.size() == 1) return {.columns = numeric};
  refuse(tr("No curves were found: the names of the fields (%1) are not times. Set FIELDS and TIMES, or give "
            "the values in TABLE.")
             .arg(firstNames(table.names, 8)));
}

void setTimes(Readings &observations, const FieldFamily &family, const Sheet &sheet, Feedback &feedback) {
  observations.times.resize(observations.columns.size());
  std::iota(observations.times.begin(), observations.times.end(), 1);
  if (sheet.settings.binds && applyStatedTimes(observations, sheet.settings)) return;
  const bool areNamed = family.times.size() == observations.columns.size() &&
                        (family.size() > 1 || timeSort(family.times[0]) != TimeSort::Number);
  const std::optional<Slices> slices =
      areNamed ? family.slices(sheet.settings.dateFormat, feedback) : std::nullopt;
  if (slices) {
    observations.setTimes(*slices);
    observations.timeName = family.prefix;
    observations.areStampedAtEnd = slices->axis.isDated() && closeAtTwentyFour(family.times, slices->times);
    observations.daysPerUnit = daysPerUnitNamed(family.prefix);
  } else if (areNamed) {
    parseTimeTexts(family.times, {sheet.settings.dateFormat}, tr("the header"), feedback);
  }
  if (!applyStatedTimes(observations, sheet.settings) && !slices && observations.times.size() > 1) {
    logWarning(
        feedback,
        tr("The names in FIELDS tell no times, so they are numbered from 1. Set TIMES to change that."));
  }
}

}  // namespace

void checkRivals(const Sheet &sheet, const FieldFamily &family, Feedback &feedback) {
  const Table &table = sheet.table;
  const Columns others = numericColumns(sheet, without(sheet.free, family.columns));
  const FieldFamily rival = largestFamily(table.names, others);
  if (rival.size() > 1 && 2 * rival.size() > family.size()) refuseRivals(table, family, rival);
  Columns amid = others;
  std::erase_if(
      amid, [&](int column) { return column < family.columns.front() || column > family.columns.back(); });
  if (!amid.empty()) {
    logWarning(
        feedback,
        tr("These fields lie among the curve's, but their names are no such times, so they are left out: %1. "
           "Rename them, or set FIELDS and TIMES.")
            .arg(firstNames(table.namesOf(amid))));
  }
}

Readings readWide(const Sheet &sheet, Feedback &feedback) {
  const Table &table = sheet.table;
  Readings observations;
  observations.columns = statedColumns(table, sheet.settings);
  if (!sheet.settings.valueField.isEmpty())
    observations.columns = {table.require(sheet.settings.valueField, "VALUE_FIELD")};
  const bool isStated = !observations.columns.empty();
  const FieldFamily family =
      isStated ? largestFamily(table.names, observations.columns) : detectFamily(sheet, feedback);
  if (!table.chosen.empty() && table.chosen.size() > 1 && sheet.settings.times.isEmpty()) {
    if (family.size() < 2)
      refuse(tr("VARIABLE fits several fields: %1. Name one.").arg(firstNames(table.namesOf(table.chosen))));
    checkRivals({table, sheet.roles, sheet.rows, sheet.settings, table.chosen}, family, feedback);
    observations.columns = family.columns;
  }
  if (!isStated) observations.columns = family.columns;
  const Columns &columns = observations.columns;
  checkCurveLimits(table.rowCount(), std::ssize(columns));
  setTimes(observations, family, sheet, feedback);
  logInfo(feedback,
          tr("Wide layout: the curves lie in the fields %1.").arg(firstNames(table.namesOf(columns), 4)));

  const bool isPlain = columns.size() == 1 && family.size() == 0;
  observations.variable = findVariable(sheet, columns,
                                       isPlain                   ? QString()
                                       : family.stem().isEmpty() ? " "
                                                                 : family.stem());
  ValueReader reader(table, sheet.roles, columns, {}, sheet.settings, feedback);
  observations.records.reserve(table.rowCount() * columns.size());
  for (Index row = 0; row < table.rowCount(); ++row) {
    if (row % (1 + kCellsAReport / (1 + std::ssize(columns))) == 0) {
      feedback.throwIfCancelled();
      feedback.progress(static_cast<double>(row) / static_cast<double>(table.rowCount()));
    }
    const int station = sheet.rows.ofRow[row];
    for (int time = 0; station >= 0 && time < std::ssize(columns); ++time) {
      const double value = reader.read(row, columns[time], sheet.rows.ids[station]);
      observations.records.push_back({station, time, value});
    }
  }
  reader.summarise(feedback);
  return observations;
}

}  // namespace curvekrige::input
