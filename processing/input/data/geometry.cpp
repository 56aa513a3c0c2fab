#include "processing/input/data/geometry.h"

#include <qgsgeometry.h>

namespace curvekrige {

Geometry::Geometry(const QgsGeometry &geometry)
    : mGeometry(geometry.isNull() ? nullptr : std::make_shared<QgsGeometry>(geometry)) {}

QgsGeometry Geometry::toQgis() const { return mGeometry ? *mGeometry : QgsGeometry(); }

std::vector<std::vector<Matrix>> ringsByPart(const Geometry &polygons) {
  std::vector<std::vector<Matrix>> parts;
  for (const QgsGeometry &part : polygons.toQgis().asGeometryCollection()) {
    std::vector<Matrix> &rings = parts.emplace_back();
    for (const QgsPolylineXY &ring : part.asPolygon()) {
      Matrix &vertices = rings.emplace_back(ring.size(), 2);
      for (int k = 0; k < ring.size(); ++k) vertices.row(k) << ring[k].x(), ring[k].y();
    }
  }
  return parts;
}

std::vector<Matrix> ringsOf(const Geometry &polygons) {
  std::vector<Matrix> rings;
  for (std::vector<Matrix> &part : ringsByPart(polygons)) std::ranges::move(part, std::back_inserter(rings));
  return rings;
}

Box Box::of(const QgsRectangle &rectangle) {
  return {rectangle.xMinimum(), rectangle.yMinimum(), rectangle.xMaximum(), rectangle.yMaximum()};
}

// QGIS would otherwise put the sides in order, and so give an area to a box that was inside out.
QgsRectangle Box::toQgis() const { return QgsRectangle(left, bottom, right, top, /*normalize=*/false); }

}  // namespace curvekrige
