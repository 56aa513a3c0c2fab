#include "processing/input/data/field.h"

namespace curvekrige {

bool Field::isNumeric() const {
  return mType == QMetaType::Double || mType == QMetaType::Int || mType == QMetaType::UInt ||
         mType == QMetaType::LongLong || mType == QMetaType::ULongLong;
}

bool Field::isDateOrTime() const {
  return mType == QMetaType::QDate || mType == QMetaType::QTime || mType == QMetaType::QDateTime;
}

bool Fields::append(const Field &field) {
  if (mColumns.contains(field.name())) return false;
  mColumns.insert(field.name(), size());
  mFields << field;
  return true;
}

QStringList Fields::names() const {
  QStringList all;
  for (const Field &field : mFields) all << field.name();
  return all;
}

int Fields::lookupField(const QString &name) const {
  if (name.isEmpty()) return -1;
  if (const int column = indexOf(name); column >= 0) return column;
  for (int column = 0; column < size(); ++column)
    if (name.compare(at(column).name(), Qt::CaseInsensitive) == 0) return column;
  for (int column = 0; column < size(); ++column)
    if (name.compare(at(column).alias(), Qt::CaseInsensitive) == 0) return column;
  return -1;
}

}  // namespace curvekrige
