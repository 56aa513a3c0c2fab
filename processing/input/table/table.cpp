#include "processing/input/table/table.h"

#include <numeric>

#include "processing/input/data/limits.h"
#include "processing/input/data/messages.h"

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

Columns untyped(const Table &table, Columns columns) {
  std::erase_if(columns, [&](int column) { return table.isTyped(column); });
  return columns;
}

DecimalMark markOf(const Table &table, const NumberSurvey &own) {
  if (own.mark() != DecimalMark::Unknown) return own.mark();
  if (!table.overallMark) {
    Columns all(table.columnCount());
    std::iota(all.begin(), all.end(), 0);
    table.overallMark = survey(table, untyped(table, all)).mark();
  }
  const DecimalMark elsewhere = *table.overallMark, guess = own.guess(table.separator);
  // Coordinates often keep their points in a file of decimal commas, so points elsewhere prove less than
  // commas.
  return elsewhere == DecimalMark::Comma || (guess == DecimalMark::Unknown && !own.hasOnlyCommas())
             ? elsewhere
             : guess;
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
  for (const Index most : {200, 5000}) {
    for (const Index row : sampleRows(most))
      if (!isGapText(at(row, column))) return at(row, column);
  }
  return {};
}

bool Table::isNumeric(int column) const {
  if (isTyped(column)) return true;
  NumberSurvey survey;
  const Indices rows = sampleRows(500);
  for (const Index row : rows) survey.add(at(row, column));
  const NumberFormat format{DecimalMark::Point, survey.unit()};
  int balance = 0;
  for (const Index row : rows) {
    const std::string_view text = at(row, column);
    if (!isGapText(text) && !isNonDetectText(text) && !isTraceText(text))
      balance += format.parse(withoutBound(text)) ? 1 : -1;
  }
  return balance > 0 ||
         (balance == 0 && std::ranges::all_of(rows, [&](Index row) { return isGapText(at(row, column)); }) &&
          parseNumber(example(column)));
}

NumberFormat Table::numberFormat(const Columns &columns, const ReadSettings &settings) const {
  NumberFormat format;
  if (const Columns texts = untyped(*this, columns); !texts.empty()) {
    const NumberSurvey own = survey(*this, texts);
    format.unit = own.unit();
    format.mark = settings.decimalMark == DecimalMark::Unknown ? markOf(*this, own) : settings.decimalMark;
  }
  format.addGapMarks(settings.noData);
  return format;
}

void Table::rewrite(int column, const std::function<std::string(Index)> &textAt) {
  Cells fresh;
  for (Index row = 0; row < rowCount(); ++row) {
    fresh.beginRow();
    for (int other = 0; other < columnCount(); ++other)
      other == column ? fresh.append(textAt(row)) : fresh.append(at(row, other));
    checkTableBytes(std::ssize(fresh.text) + std::ssize(fresh.bounds));
  }
  cells = std::move(fresh);
}

void Table::removeRows(const std::vector<bool> &isRemoved) {
  removeItems(cells.rows, isRemoved);
  removeItems(points, isRemoved);
  removeItems(featureIds, isRemoved);
}

}  // namespace curvekrige::input
