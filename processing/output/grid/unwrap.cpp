#include "processing/output/grid/unwrap.h"

#include <cmath>

namespace curvekrige {
namespace {

/// Each vertex takes the longitude nearest to the one before it, and the first that nearest to `near`.
void unwrap(QgsPolylineXY &ring, double near) {
  for (QgsPointXY &vertex : ring) {
    vertex.setX(vertex.x() - 360 * std::round((vertex.x() - near) / 360));
    near = vertex.x();
  }
  if (ring.isEmpty() || std::abs(ring.last().x() - ring.first().x()) < 180) return;
  const QgsPointXY first = ring.first(), last = ring.last();
  const double pole = std::copysign(90, first.y());
  ring << QgsPointXY(last.x(), pole) << QgsPointXY(first.x(), pole) << first;
}

void addValidParts(const QgsGeometry &geometry, bool isMended, QVector<QgsGeometry> &parts) {
  if (geometry.isEmpty() || geometry.constGet()->dimension() != 2) return;
  if (geometry.isMultipart()) {
    for (const QgsGeometry &part : geometry.asGeometryCollection()) addValidParts(part, isMended, parts);
  } else if (isMended) {
    parts << geometry;
  } else {
    addValidParts(geometry.makeValid(), true, parts);
  }
}

}  // namespace

QgsGeometry moved(const QgsGeometry &polygons, const QgsCoordinateTransform &transform) {
  const QgsRectangle box = polygons.boundingBox();
  QgsGeometry result = polygons.densifyByDistance(std::max(box.width(), box.height()) / 256);
  result.transform(transform);
  if (!transform.destinationCrs().isGeographic() || result.boundingBox().width() < 180) return result;
  if (result.constGet()->dimension() == 1) {
    QgsPolylineXY line = result.asPolyline();
    for (int k = 1; k < line.size(); ++k)
      line[k].setX(line[k - 1].x() + std::remainder(line[k].x() - line[k - 1].x(), 360));
    return QgsGeometry::fromPolylineXY(line);
  }
  QgsMultiPolygonXY parts;
  for (const QgsGeometry &part : result.asGeometryCollection()) {
    QgsPolygonXY rings = part.asPolygon();
    if (rings.isEmpty() || rings[0].isEmpty()) continue;
    unwrap(rings[0], rings[0][0].x());
    const QgsRectangle outer = QgsGeometry::fromPolylineXY(rings[0]).boundingBox();
    for (int k = 1; k < rings.size(); ++k) unwrap(rings[k], outer.center().x());
    for (QgsPolylineXY &ring : rings)
      for (QgsPointXY &vertex : ring) vertex.setX(vertex.x() + (outer.xMinimum() < -180.001 ? 360 : 0));
    parts << rings;
  }
  return QgsGeometry::fromMultiPolygonXY(parts);
}

QgsGeometry transformed(QgsGeometry geometry, const QTransform &transform) {
  geometry.transform(transform);
  return geometry;
}

QgsGeometry polygonsOf(const QgsGeometry &geometry) {
  QVector<QgsGeometry> parts = geometry.asGeometryCollection();
  parts.erase(
      std::remove_if(parts.begin(), parts.end(), [](const QgsGeometry &part) { return !(part.area() > 0); }),
      parts.end());
  return parts.isEmpty() ? QgsGeometry() : QgsGeometry::collectGeometry(parts);
}

QgsGeometry unitedPolygons(const QVector<QgsGeometry> &polygons) {
  QVector<QgsGeometry> parts;
  for (const QgsGeometry &geometry : polygons) addValidParts(geometry, false, parts);
  return QgsGeometry::unaryUnion(parts);
}

QgsGeometry withinTurn(const QgsGeometry &geometry, double centre) {
  const QgsRectangle turn(centre - 180, -90, centre + 180, 90);
  if (geometry.isNull() || turn.contains(geometry.boundingBox())) return geometry;
  QVector<QgsGeometry> parts;
  for (const double shift : {-360, 0, 360}) {
    const QgsGeometry moved = transformed(geometry, QTransform::fromTranslate(shift, 0));
    if (const QgsGeometry part = polygonsOf(moved.intersection(QgsGeometry::fromRect(turn))); !part.isNull())
      parts << part;
  }
  return QgsGeometry::unaryUnion(parts);
}

}  // namespace curvekrige
