#include "processing/cluster/zones.h"

#include <qgsgeometry.h>

#include <QTransform>
#include <numbers>

#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/space.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

QgsGeometry transformed(QgsGeometry geometry, const QTransform &transform) {
  geometry.transform(transform);
  return geometry;
}

/// Leaves out the lines and points at which polygons only touch.
QgsGeometry polygonsOf(const QgsGeometry &geometry) {
  QVector<QgsGeometry> parts = geometry.asGeometryCollection();
  parts.erase(
      std::remove_if(parts.begin(), parts.end(), [](const QgsGeometry &part) { return !(part.area() > 0); }),
      parts.end());
  return parts.isEmpty() ? QgsGeometry() : QgsGeometry::collectGeometry(parts);
}

/// Moves the parts that lie west or east of the turn about `centre` into it.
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

}  // namespace

std::vector<Geometry> dissolveZones(const Sites &sites, const Indices &labels, const Geometry &mask,
                                    const Feedback &feedback) {
  // The cells are drawn about the stations' centre, with longitudes as long as they are there.
  const bool isGeographic = sites.crs.isGeographic();
  const Space space = isGeographic ? Space::geographic(sites.xy) : Space::planar(sites.xy);
  const double squeeze = isGeographic ? std::max(0.05, std::cos(space.originY * std::numbers::pi / 180)) : 1;
  const QTransform toMap(1 / squeeze, 0, 0, 1, space.originX, space.originY);
  Points flat = Points::Zero(sites.size(), 3);
  QgsMultiPointXY points;
  for (Index i = 0; i < sites.size(); ++i) {
    const double east = sites.xy(i, 0) - space.originX;
    flat.row(i) << squeeze * (isGeographic ? std::remainder(east, 360) : east),
        sites.xy(i, 1) - space.originY, 0;
    points << QgsPointXY(flat(i, 0), flat(i, 1));
  }
  const QgsGeometry stations = QgsGeometry::fromMultiPointXY(points);
  const QgsGeometry outline =
      mask.isNull()  ? transformed(stations.convexHull().buffer(
                                       std::max(typicalSpacing(flat) / 2, diameter(flat) / 50), 4),
                                   toMap)
      : isGeographic ? withinTurn(mask.toQgis(), space.originX)
                     : mask.toQgis();
  const QgsGeometry envelope =
      QgsGeometry::fromRect(transformed(outline, toMap.inverted()).boundingBox().buffered(diameter(flat)));

  const NeighbourIndex index(flat);
  std::vector<Neighbour> nearest;
  std::vector<QVector<QgsGeometry>> cells(std::ranges::max(labels) + 1);
  for (const QgsGeometry &cell : stations.voronoiDiagram(envelope).asGeometryCollection()) {
    feedback.throwIfCancelled();
    const QgsPointXY inside = cell.centroid().asPoint();
    index.find({inside.x(), inside.y(), 0}, {.count = 1}, nearest);
    cells[labels[nearest.at(0).index]] << (cell.isGeosValid() ? cell : cell.convexHull());
  }
  std::vector<Geometry> zones;
  for (const QVector<QgsGeometry> &own : cells) {
    feedback.throwIfCancelled();
    const QgsGeometry whole = transformed(QgsGeometry::unaryUnion(own), toMap).makeValid();
    if (whole.isEmpty())
      refuse(
          tr("The zones cannot be drawn from these stations. Leave OUTPUT_ZONES and OUTPUT_REPORT unset."));
    const QgsGeometry zone = polygonsOf(polygonsOf(whole).intersection(outline));
    zones.emplace_back(isGeographic && sites.xy.col(0).maxCoeff() <= 180 ? withinTurn(zone, 0) : zone);
  }
  return zones;
}

std::vector<Matrix> ringsOf(const Geometry &polygons) {
  std::vector<Matrix> rings;
  for (const QgsGeometry &part : polygons.toQgis().asGeometryCollection()) {
    for (const QgsPolylineXY &ring : part.asPolygon()) {
      Matrix &vertices = rings.emplace_back(ring.size(), 2);
      for (int k = 0; k < ring.size(); ++k) vertices.row(k) << ring[k].x(), ring[k].y();
    }
  }
  return rings;
}

}  // namespace curvekrige
