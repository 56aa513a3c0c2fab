#include "processing/output/tables/fields.h"

namespace curvekrige {

Field textField(const QString &name) { return {name, QMetaType::QString}; }

Field numberField(const QString &name) { return {name, QMetaType::Double}; }

Field integerField(const QString &name) { return {name, QMetaType::LongLong}; }

Field timeField(const QString &name, const TimeAxis &axis) {
  if (!axis.isDated()) return numberField(name);
  return {name, axis.kind == TimeAxis::Kind::Date ? QMetaType::QDate : QMetaType::QDateTime};
}

Field numberListField(const QString &name) { return {name, QMetaType::QVariantList, QMetaType::Double}; }

Field textListField(const QString &name) { return {name, QMetaType::QStringList, QMetaType::QString}; }

Fields makeFields(const QList<Field> &fields) {
  Fields made;
  for (const Field &field : fields) {
    if (!made.append(field)) throw std::logic_error("Two columns are named " + field.name().toStdString());
  }
  return made;
}

Fields joinFields(const Fields &input, const QList<Field> &ours) {
  QStringList taken;
  for (const Field &field : ours) taken << field.name();
  QList<Field> joined;
  for (Field field : input) {
    if (taken.contains(field.name(), Qt::CaseInsensitive)) {
      field.setName(freeName(field.name(), taken + input.names()));
    }
    taken << field.name();
    joined << field;
  }
  return makeFields(joined + ours);
}

QString freeName(const QString &name, const QStringList &taken) {
  QString candidate = name;
  for (int i = 1; taken.contains(candidate, Qt::CaseInsensitive); ++i)
    candidate = name + '_' + QString::number(i);
  return candidate;
}

}  // namespace curvekrige
