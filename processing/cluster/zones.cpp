#include "processing/cluster/zones.h"

#include <qgsgeometry.h>

#include <QTransform>
#include <numbers>

#include "curvekrige/core/parallel.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/space/waters.h"
#include "processing/cluster/polygons.h"
#include "processing/common/text.h"
#include "processing/output/grid/unwrap.h"

namespace curvekrige {
namespace {

constexpr double kCellsAlong = 1000;

// A cell on land takes the label of the nearest water, so that cutting the zones to the water leaves no gap.
std::vector<Geometry> zonesThroughWater(const Sites &sites, const Indices &labels, const QgsGeometry &outline,
                                        const Feedback &feedback) {
  const Waters &waters = *sites.waters;
  const QgsRectangle box = outline.boundingBox();
  const double step = std::max(box.width(), box.height()) / kCellsAlong,
               reach = step * waters.parts().unit.maxCoeff();
  const auto count = [&](double length) { return static_cast<int>(length / step) + 1; };
  const RasterGeometry cells{{box.xMinimum(), step, 0, box.yMaximum(), 0, -step},
                             {count(box.width()), count(box.height())}};
  const NeighbourIndex index(waters.embed(sites.xy));
  std::vector<std::uint8_t> owners(Index{cells.size.width()} * cells.size.height());
  Quiet quiet(feedback);
  parallelFor(cells.size.height(), quiet, [&](Index row) {
    std::vector<Neighbour> nearest;
    for (Index column = 0; column < cells.size.width(); ++column) {
      const auto landing = waters.nearest({box.xMinimum() + (static_cast<double>(column) + 0.5) * step,
                                           box.yMaximum() - (static_cast<double>(row) + 0.5) * step},
                                          reach);
      if (!landing) continue;
      const Eigen::RowVector3d image = waters.embed(landing->xy);
      if (image.hasNaN()) continue;
      index.find(image, {.count = 1}, nearest);
      owners[row * cells.size.width() + column] = static_cast<std::uint8_t>(labels[nearest.at(0).index] + 1);
    }
  });
  std::vector<Geometry> zones = polygonsOfLabels(owners, cells, std::ranges::max(labels) + 1, feedback);
  for (Geometry &zone : zones) {
    feedback.throwIfCancelled();
    const QgsGeometry wet = polygonsOf(zone.toQgis().makeValid().intersection(outline));
    zone = sites.crs.isGeographic() && sites.xy.col(0).maxCoeff() <= 180 ? withinTurn(wet, 0) : wet;
  }
  return zones;
}

}  // namespace

std::vector<Geometry> dissolveZones(const Sites &sites, const Indices &labels, const Geometry &mask,
                                    const Geometry &water, const Feedback &feedback) {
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
  if (sites.waters) {
    const QgsGeometry wet = polygonsOf(outline.intersection(water.toQgis()));
    return wet.isNull() ? std::vector<Geometry>(std::ranges::max(labels) + 1)
                        : zonesThroughWater(sites, labels, wet, feedback);
  }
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

}  // namespace curvekrige
