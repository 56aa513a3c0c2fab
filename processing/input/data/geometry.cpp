#include "processing/input/data/geometry.h"

#include <qgsgeometry.h>

namespace curvekrige {

Geometry::Geometry(const QgsGeometry &geometry)
    : mGeometry(geometry.isNull() ? nullptr : std::make_shared<QgsGeometry>(geometry)) {}

QgsGeometry Geometry::toQgis() const { return mGeometry ? *mGeometry : QgsGeometry(); }

Box Box::of(const QgsRectangle &rectangle) {
  return {rectangle.xMinimum(), rectangle.yMinimum(), rectangle.xMaximum(), rectangle.yMaximum()};
}

// QGIS would otherwise put the sides in order, and so give an area to a box that was inside out.
QgsRectangle Box::toQgis() const { return QgsRectangle(left, bottom, right, top, /*normalize=*/false); }

}  // namespace curvekrige
