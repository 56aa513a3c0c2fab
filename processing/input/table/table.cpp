#include "processing/input/table/table.h"

#include <numeric>

#include "processing/input/messages.h"

namespace curvekrige::input {
namespace {

constexpr Index kSurveyCells = 20'000;

NumberSurvey survey(const Table &table, const Columns &columns) {
  NumberSurvey survey;
  for (const Index row : table.sampleRows(2 + kSurveyCells / std::max<Index>(1, std::ssize(columns)))) {
    for (const int column : columns) survey.add(table.at(row, column));
  }
  return survey;
}

template <typename Item>
void removeItems(std::vector<Item> &items, const std::vector<bool> &isRemoved) {
  size_t kept = 0;
  for (size_t i = 0; i < items.size(); ++i) {
    if (!isRemoved[i]) items[kept++] = items[i];
  }
  items.resize(kept);
}

}  // namespace

QString Table::text(Index row, int column) const { return fromUtf8(at(row, column)); }

QString Table::featureId(Index row) const {
  return QString::number(featureIds.empty() ? row + 1 : featureIds[row]);
}

int Table::find(const QString &field) const {
  if (names.contains(field)) return static_cast<int>(names.indexOf(field));
  for (int column = 0; column < columnCount(); ++column) {
    if (names[column].compare(field.trimmed(), Qt::CaseInsensitive) == 0) return column;
  }
  return kNoColumn;
}

int Table::require(const QString &field, const QString &parameter) const {
  const int column = find(field);
  if (column == kNoColumn) {
    refuse(tr("%1 names the field '%2', which is missing. The fields are: %3.")
               .arg(parameter, field, firstNames(names)));
  }
  return column;
}

QStringList Table::namesOf(const Columns &columns) const {
  QStringList list;
  for (const int column : columns) list << names[column];
  return list;
}

Indices Table::sampleRows(Index most) const {
  const Index count = std::min(most, rowCount());
  Indices rows(count);
  for (Index i = 0; i < count; ++i) rows[i] = i * rowCount() / count + i * i * 7919 % (rowCount() / count);
  return rows;
}

std::string_view Table::example(int column) const {
  for (const Index row : sampleRows(200)) {
    if (!isGapText(at(row, column))) return at(row, column);
  }
  return {};
}

bool Table::isNumeric(int column) const {
  if (!types.isEmpty() && types.at(column).isNumeric()) return true;
  NumberSurvey survey;
  const Indices rows = sampleRows(500);
  for (const Index row : rows) survey.add(at(row, column));
  const NumberFormat format{DecimalMark::Point, survey.unit()};
  int balance = 0;
  for (const Index row : rows) {
    if (!isGapText(at(row, column))) balance += format.parse(at(row, column)) ? 1 : -1;
  }
  return balance > 0;
}

NumberFormat Table::numberFormat(const Columns &columns, const ReadSettings &settings) const {
  NumberFormat format;
  format.addGapMarks(settings.noData);
  const auto isTyped = [&](int column) { return !types.isEmpty() && types.at(column).isNumeric(); };
  if (std::ranges::all_of(columns, isTyped)) return format;
  const NumberSurvey own = survey(*this, columns);
  format.unit = own.unit();
  format.mark = settings.decimalMark == DecimalMark::Unknown ? own.mark() : settings.decimalMark;
  if (format.mark != DecimalMark::Unknown) return format;

  if (!overallMark) {
    Columns all(columnCount());
    std::iota(all.begin(), all.end(), 0);
    std::erase_if(all, isTyped);
    overallMark = survey(*this, all).mark();
  }
  const DecimalMark elsewhere = *overallMark;
  format.mark = own.guess(separator);
  // Coordinates often keep their points in a file of decimal commas, so points elsewhere prove less than
  // commas.
  if (elsewhere == DecimalMark::Comma || (format.mark == DecimalMark::Unknown && !own.hasOnlyCommas())) {
    format.mark = elsewhere;
  }
  return format;
}

void Table::removeRows(const std::vector<bool> &isRemoved) {
  removeItems(cells.rows, isRemoved);
  removeItems(points, isRemoved);
  removeItems(featureIds, isRemoved);
}

}  // namespace curvekrige::input
