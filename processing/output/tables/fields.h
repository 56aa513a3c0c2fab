// The columns of output tables.
#pragma once

#include <qgsfields.h>

#include "processing/input/data/timeaxis.h"

namespace curvekrige {

QgsField textField(const QString &name);
QgsField numberField(const QString &name);
QgsField integerField(const QString &name);
/// Holds TimeAxis::value().
QgsField timeField(const QString &name, const TimeAxis &axis);
/// Holds a QVariantList of doubles, where NaN or NULL is a gap. It is JSON text in files.
QgsField numberListField(const QString &name);
/// Holds a QStringList. It is JSON text in files.
QgsField textListField(const QString &name);

QgsFields makeFields(const QList<QgsField> &fields);
/// An input's fields, then ours. One of the input's that bears a name of ours gives way: `cluster_1`.
QgsFields joinFields(const QgsFields &input, const QList<QgsField> &ours);

/// `name`, or else `name_1`, `name_2`...: the first that `taken` lacks in any letter case.
QString freeName(const QString &name, const QStringList &taken);

}  // namespace curvekrige
