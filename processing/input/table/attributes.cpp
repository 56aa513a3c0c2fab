#include "processing/input/table/attributes.h"

#include <cmath>

#include "processing/common/qtcompat.h"
#include "processing/input/data/messages.h"
#include "processing/input/text/strings.h"

namespace curvekrige::input {
namespace {

std::optional<Vector> readNumbers(const Table &table, int column, const Indices &rows,
                                  const ReadSettings &settings) {
  if (!table.isNumeric(column)) return std::nullopt;
  NumberFormat format = table.numberFormat({column}, settings);
  format.unit.clear();
  const bool isOpen = format.mark == DecimalMark::Unknown;
  if (isOpen) format.mark = DecimalMark::Point;
  Vector numbers(rows.size());
  for (Index i = 0; i < numbers.size(); ++i) {
    const std::string_view text = table.at(rows[i], column);
    const std::optional<double> number = format.parse(text);
    if (!number || isCodeText(text) || (isOpen && parseNumber(text) != parseNumber(text, DecimalMark::Comma)))
      return std::nullopt;
    numbers[i] = *number;
  }
  return numbers;
}

bool keepsType(const Field &field) {
  const QList<int> asText{QMetaType::QString, QMetaType::QStringList, QMetaType::QVariantList,
                          QMetaType::QVariantMap};
  return !asText.contains(field.type());
}

}  // namespace

QVariant restoreValue(std::string_view text, const Field &field) {
  if (text.empty()) return {};
  if (field.type() == QMetaType::QByteArray) {
    return QByteArray::fromBase64({text.data(), static_cast<int>(text.size())});
  }
  QVariant value = fromUtf8(text);
  if (field.type() == QMetaType::QString) return value;
  return compat::convert(value, field.type()) ? value : QVariant();
}

void addAttributes(Sites &sites, const Table &table, const Columns &columns, const Indices &rows,
                   int idColumn, const ReadSettings &settings) {
  sites.attributes.resize(rows.size());
  for (Attributes &attributes : sites.attributes) attributes.reserve(static_cast<int>(columns.size()));
  QSet<QString> taken;
  for (const int column : columns) {
    const bool isTyped = !table.types.isEmpty() && keepsType(table.types.at(column));
    const bool mayBeNumbers = table.types.isEmpty() && column != idColumn;
    const std::optional<Vector> numbers =
        mayBeNumbers ? readNumbers(table, column, rows, settings) : std::nullopt;
    const bool isWhole =
        numbers && (numbers->array().isNaN() ||
                    (numbers->array() == numbers->array().floor() && numbers->array().abs() < 1e15))
                       .all();
    Field field = isTyped ? table.types.at(column)
                          : Field({}, isWhole   ? QMetaType::LongLong
                                      : numbers ? QMetaType::Double
                                                : QMetaType::QString);
    field.setName(table.names[column]);
    for (int copy = 2; taken.contains(field.name().toLower()); ++copy)
      field.setName(table.names[column] + '_' + QString::number(copy));
    taken << field.name().toLower();
    sites.fields.append(field);

    const NumberFormat marks =
        table.isTyped(column) && column != idColumn ? table.numberFormat({column}, settings) : NumberFormat();
    for (Index i = 0; i < std::ssize(rows); ++i) {
      QVariant value;
      if (!numbers) {
        const std::string_view text = table.at(rows[i], column);
        if (marks.gapNumbers.empty() || !std::isnan(marks.parse(text).value_or(0)))
          value = restoreValue(text, field);
      } else if (const double number = (*numbers)[i]; !std::isnan(number)) {
        value = isWhole ? QVariant(static_cast<qlonglong>(number)) : QVariant(number);
      }
      sites.attributes[i] << value;
    }
  }
}

}  // namespace curvekrige::input
