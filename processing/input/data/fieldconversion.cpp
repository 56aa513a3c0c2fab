// Fields from QGIS, and back to it.
#include <qgsfields.h>

#include "processing/common/compat.h"
#include "processing/input/data/field.h"

namespace curvekrige {

Field Field::of(const QgsField &field) {
  Field made(field.name(), static_cast<QMetaType::Type>(field.type()),
             static_cast<QMetaType::Type>(field.subType()));
  made.mAlias = field.alias();
  made.mOriginal = std::make_shared<QgsField>(field);
  return made;
}

QgsField Field::toQgis() const {
  if (!mOriginal) return compat::field(mName, mType, mItemType);
  QgsField field = *mOriginal;
  field.setName(mName);
  return field;
}

Fields Fields::of(const QgsFields &fields) {
  Fields made;
  // Each keeps its place, as the features' attributes do, even if a name is repeated.
  for (const QgsField &field : fields) {
    made.mColumns.insert(field.name(), made.size());
    made.mFields << Field::of(field);
  }
  return made;
}

QgsFields Fields::toQgis() const {
  QgsFields made;
  for (const Field &field : mFields) made.append(field.toQgis());
  return made;
}

}  // namespace curvekrige
