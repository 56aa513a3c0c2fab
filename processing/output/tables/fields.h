// The columns of output tables.
#pragma once

#include "processing/input/data/field.h"
#include "processing/input/data/timeaxis.h"

namespace curvekrige {

Field textField(const QString &name);
Field numberField(const QString &name);
Field integerField(const QString &name);
/// Holds TimeAxis::value().
Field timeField(const QString &name, const TimeAxis &axis);
/// Holds a QVariantList of doubles, where NaN or NULL is a gap. It is JSON text in files.
Field numberListField(const QString &name);
/// Holds a QStringList. It is JSON text in files.
Field textListField(const QString &name);

Fields makeFields(const QList<Field> &fields);
/// An input's fields, then ours. One of the input's that bears a name of ours gives way: `cluster_1`.
Fields joinFields(const Fields &input, const QList<Field> &ours);

/// `name`, or else `name_1`, `name_2`...: the first that `taken` lacks in any letter case.
QString freeName(const QString &name, const QStringList &taken);

}  // namespace curvekrige
