#include "processing/output/tables/fields.h"

#include "processing/common/compat.h"

namespace curvekrige {

QgsField textField(const QString &name) { return compat::field(name, QMetaType::QString); }

QgsField numberField(const QString &name) { return compat::field(name, QMetaType::Double); }

QgsField integerField(const QString &name) { return compat::field(name, QMetaType::LongLong); }

QgsField timeField(const QString &name, const TimeAxis &axis) {
  if (!axis.isDated()) return numberField(name);
  return compat::field(name, axis.kind == TimeAxis::Kind::Date ? QMetaType::QDate : QMetaType::QDateTime);
}

QgsField numberListField(const QString &name) {
  return compat::field(name, QMetaType::QVariantList, QMetaType::Double);
}

QgsField textListField(const QString &name) {
  return compat::field(name, QMetaType::QStringList, QMetaType::QString);
}

QgsFields makeFields(const QList<QgsField> &fields) {
  QgsFields made;
  for (const QgsField &field : fields) {
    if (!made.append(field)) throw std::logic_error("Two columns are named " + field.name().toStdString());
  }
  return made;
}

QgsFields joinFields(const QgsFields &input, const QList<QgsField> &ours) {
  QStringList taken;
  for (const QgsField &field : ours) taken << field.name();
  QList<QgsField> joined;
  for (QgsField field : input) {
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
