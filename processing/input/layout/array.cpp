#include <numeric>

#include "processing/input/data/messages.h"
#include "processing/input/layout/layouts.h"
#include "processing/input/layout/measure.h"
#include "processing/input/layout/values.h"
#include "processing/input/text/arrays.h"
#include "processing/input/text/textindex.h"
#include "processing/input/time/timetexts.h"

namespace curvekrige::input {
namespace {

bool holdsLists(const Table &table, int column) {
  const std::string_view text = table.example(column);
  const auto items = splitArray(text);
  if (!items || items->empty()) return false;
  const auto isValue = [](std::string_view item) { return isGapText(item) || parseNumber(item); };
  return std::ranges::all_of(*items, isValue) &&
         (text.starts_with('[') || (items->size() > 1 && !parseNumber(text)));
}

std::vector<std::string_view> itemsAt(const Sheet &sheet, Index row, int column) {
  const std::string_view text = sheet.table.at(row, column);
  auto items = splitArray(isGapText(text) ? "" : text);
  if (!items) {
    refuse(
        tr("Station '%1' has '%2' in the field '%3', which is no complete list. Write it as [1.5, 2, null]; "
           "a "
           "shapefile cuts long lists short.")
            .arg(sheet.rows.ids[sheet.rows.ofRow[row]], excerpt(fromUtf8(text)), sheet.table.names[column]));
  }
  return std::move(*items);
}

/// Lists have decimal points, as JSON does, unless their items hold commas.
NumberFormat itemFormat(const Sheet &sheet, int column) {
  constexpr size_t kItemsARow = 100;
  NumberSurvey survey;
  bool hasCommas = false;
  for (const Index row : sheet.table.sampleRows(200)) {
    const auto items = splitArray(sheet.table.at(row, column));
    for (size_t i = 0; items && i < std::min(items->size(), kItemsARow); ++i) {
      survey.add((*items)[i]);
      hasCommas = hasCommas || (*items)[i].find(',') != std::string_view::npos;
    }
  }
  NumberFormat format;
  if (hasCommas)
    format.mark =
        sheet.settings.decimalMark == DecimalMark::Unknown ? survey.mark() : sheet.settings.decimalMark;
  format.addGapMarks(sheet.settings.noData);
  return format;
}

int timesColumn(const Sheet &sheet, int values) {
  if (!sheet.settings.timeFields.isEmpty())
    return sheet.table.require(sheet.settings.timeFields[0], "TIME_FIELD");
  if (const int named = sheet.roles.first(Role::Times); named != kNoColumn) return named;
  for (const int column : sheet.free) {
    if (isTimeRole(sheet.roles[column]) && column != values && looksLikeArray(sheet.table.example(column)))
      return column;
  }
  return kNoColumn;
}

}  // namespace

int arrayColumn(const Table &table, const Roles &roles, const ReadSettings &settings) {
  if (settings.layout != Layout::Auto && settings.layout != Layout::Array) return kNoColumn;
  const bool isStated = settings.layout == Layout::Array;
  Columns columns = settings.valueField.isEmpty()
                        ? statedColumns(table, settings)
                        : Columns{table.require(settings.valueField, "VALUE_FIELD")};
  if (columns.size() > 1 && !isStated) return kNoColumn;
  if (columns.empty()) columns = roles.all(Role::Values);
  if (!columns.empty()) {
    return isStated || looksLikeArray(table.example(columns[0])) || holdsLists(table, columns[0]) ? columns[0]
                                                                                                  : kNoColumn;
  }
  // A list of another name counts where it is the only one, in a table too narrow to be wide.
  for (int column = 0; column < table.columnCount() && (isStated || table.columnCount() < 12); ++column) {
    const bool isFree = roles[column] == Role::None || roles[column] == Role::Value;
    if (isFree && looksLikeArray(table.example(column)) && holdsLists(table, column))
      columns.push_back(column);
  }
  if (columns.size() > 1)
    refuse(tr("Several fields hold lists: %1. Set FIELDS to one.").arg(firstNames(table.namesOf(columns))));
  if (columns.empty() && isStated)
    refuse(tr("No field holds lists of values. Set FIELDS, or another LAYOUT."));
  return columns.empty() ? kNoColumn : columns[0];
}

Readings readArrays(const Sheet &sheet, int column, Feedback &feedback) {
  const Table &table = sheet.table;
  const int times = timesColumn(sheet, column);
  logInfo(feedback, tr("Array layout: the curves lie in the field '%1'.").arg(table.names[column]));
  ValueReader reader(table, itemFormat(sheet, column), sheet.settings, feedback);
  UnitConverter units(table, sheet.roles, {column}, sheet.settings);
  Readings observations{
      .columns = {column, times}, .timeColumns = {times}, .variable = findVariable(sheet, {column})};
  TextIndex texts;
  std::string_view lastTimes;
  std::vector<int> positions;
  size_t longest = 0, shortest = SIZE_MAX;
  for (Index row = 0; row < table.rowCount(); ++row) {
    reportRow(feedback, row, table.rowCount());
    const int station = sheet.rows.ofRow[row];
    if (station < 0) continue;
    const std::vector<std::string_view> values = itemsAt(sheet, row, column);
    if (values.empty()) continue;
    longest = std::max(longest, values.size());
    shortest = std::min(shortest, values.size());
    if (times != kNoColumn && table.at(row, times) != lastTimes) {
      lastTimes = table.at(row, times);
      positions.clear();
      for (const std::string_view text : itemsAt(sheet, row, times)) positions.push_back(texts.add(text));
    }
    if (times != kNoColumn && positions.size() != values.size()) {
      refuse(tr("Station '%1' has %2 values but %3 times. Give each value a time.")
                 .arg(sheet.rows.ids[station], QString::number(values.size()),
                      QString::number(positions.size())));
    }
    for (int i = 0; i < std::ssize(values); ++i) {
      observations.records.push_back(
          {station, times == kNoColumn ? i : positions[i],
           units.convert(reader.read(values[i], column, sheet.rows.ids[station]), row)});
    }
  }
  reader.summarise(feedback);
  units.summarise(feedback);

  if (times == kNoColumn || longest == 0) {
    observations.times.resize(longest);
    std::iota(observations.times.begin(), observations.times.end(), 1);
    if (shortest < longest) {
      logWarning(feedback,
                 tr("The lists hold %1 to %2 values and no times, so all are taken to start together.")
                     .arg(shortest)
                     .arg(longest));
    }
  } else {
    const Slices slices = parseTimeTexts(texts.texts(), {sheet.settings.dateFormat},
                                         tr("The field '%1'").arg(table.names[times]), feedback);
    observations.setTimes(slices);
    observations.sortTimes();
  }
  applyStatedTimes(observations, sheet.settings);
  return observations;
}

}  // namespace curvekrige::input
