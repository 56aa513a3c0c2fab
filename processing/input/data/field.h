// The columns and rows of an attribute table, as values that need no header of QGIS.
#pragma once

#include <QHash>
#include <QStringList>
#include <QVariant>
#include <QVector>
#include <memory>

class QgsField;
class QgsFields;

namespace curvekrige {

/// A value for each field.
using Attributes = QVector<QVariant>;

class Field {
public:
  /// `itemType` is that of a list's items.
  Field(QString name, QMetaType::Type type, QMetaType::Type itemType = QMetaType::UnknownType)
      : mName(std::move(name)), mType(type), mItemType(itemType) {}
  static Field of(const QgsField &field);

  const QString &name() const { return mName; }
  void setName(const QString &name) { mName = name; }
  const QString &alias() const { return mAlias; }
  QMetaType::Type type() const { return mType; }
  bool isNumeric() const;
  bool isDateOrTime() const;
  /// A layer's field comes back with its length, precision and all else that it had.
  QgsField toQgis() const;

private:
  QString mName, mAlias;
  QMetaType::Type mType, mItemType;
  std::shared_ptr<const QgsField> mOriginal;
};

/// Finds and refuses names as QGIS does.
class Fields {
public:
  static Fields of(const QgsFields &fields);

  /// False, and nothing is added, if the name is taken.
  bool append(const Field &field);

  int size() const { return static_cast<int>(mFields.size()); }
  bool isEmpty() const { return mFields.isEmpty(); }
  const Field &at(int column) const { return mFields.at(column); }
  const Field &operator[](int column) const { return at(column); }
  auto begin() const { return mFields.begin(); }
  auto end() const { return mFields.end(); }
  const QList<Field> &toList() const { return mFields; }
  QStringList names() const;
  /// By the exact name; -1 if there is none.
  int indexOf(const QString &name) const { return mColumns.value(name, -1); }
  /// By the exact name, else by the name in any letter case, else by the alias; -1 if there is none.
  /// An empty name is a parameter that was not set, and finds nothing.
  int lookupField(const QString &name) const;
  QgsFields toQgis() const;

private:
  QList<Field> mFields;
  QHash<QString, int> mColumns;
};

}  // namespace curvekrige
