#include "processing/output/grid/watershapes.h"

#include <qgsexception.h>
#include <qgsfeatureiterator.h>

#include "processing/output/grid/extent.h"
#include "processing/output/grid/grid.h"
#include "processing/output/grid/unwrap.h"

namespace curvekrige {
namespace {

constexpr double kDiagonalsBeyond = 20, kLastLatitude = 89.9;

std::vector<Geometry> readBarriers(const MaskSource &source, const Crs &crs, const Feedback &feedback) {
  const input::FeatureSnapshot &layer = source.polygons;
  const QgsCoordinateTransform transform(layer.crs.toQgis(), crs.toQgis(), source.transformContext.toQgis());
  const bool moves = crs.isValid() && layer.crs.isValid() && crs != layer.crs;
  std::vector<Geometry> barriers;
  QgsFeature feature;
  for (auto features = layer.features(); features.nextFeature(feature);) {
    feedback.throwIfCancelled();
    QgsGeometry geometry = feature.geometry();
    if (geometry.isEmpty()) continue;
    geometry.convertToStraightSegment();
    for (QgsGeometry part : geometry.asGeometryCollection()) {
      if (part.isEmpty() || part.constGet()->dimension() == 0) continue;
      try {
        if (moves) part = moved(part, transform);
      } catch (const QgsCsException &) {
        refuse(tr("BARRIERS reaches beyond where the stations' CRS is defined. Clip it to the region."));
      }
      for (const QgsGeometry &valid : part.makeValid().asGeometryCollection())
        if (!valid.isEmpty() && valid.constGet()->dimension() > 0) barriers.emplace_back(valid);
    }
  }
  if (barriers.empty())
    refuse(tr("BARRIERS holds no polygon or line. Choose another layer, or check its selection."));
  return barriers;
}

}  // namespace

WaterShapes::WaterShapes(const std::optional<MaskSource> &within, const std::optional<MaskSource> &barriers,
                         const Crs &crs, const Feedback &feedback)
    : mMask(readMask(within, crs, feedback)), mFeedback(feedback) {
  if (barriers) mBarriers = readBarriers(*barriers, crs, feedback);
}

Matrix WaterShapes::corners() const {
  std::vector<QgsRectangle> boxes;
  for (const Geometry &shape : mMask.isNull() ? mBarriers : std::vector{mMask})
    boxes.push_back(shape.toQgis().boundingBox());
  const QgsRectangle box = surround(std::move(boxes), false);
  return Matrix{{box.xMinimum(), box.yMinimum()}, {box.xMaximum(), box.yMaximum()}};
}

Geometry WaterShapes::water(const Focus &focus, const Space &space) const {
  const auto inTurn = [&](const QgsGeometry &shape) {
    return space.isGeographic() ? withinTurn(shape, space.originX) : shape;
  };
  QgsGeometry water =
      mMask.isNull()
          ? QgsGeometry::fromRect(QgsRectangle(focus.low[0], focus.low[1], focus.high[0], focus.high[1])
                                      .buffered(kDiagonalsBeyond * focus.diagonal()))
          : inTurn(mMask.toQgis());
  if (const QgsRectangle globe(space.originX - 180, -kLastLatitude, space.originX + 180, kLastLatitude);
      space.isGeographic() && !globe.contains(water.boundingBox()))
    water = water.intersection(QgsGeometry::fromRect(globe));

  QVector<QgsGeometry> land;
  const QgsRectangle box = water.boundingBox();
  for (const Geometry &barrier : mBarriers) {
    mFeedback.throwIfCancelled();
    QgsGeometry shape = barrier.toQgis();
    // Its round ends seal a line that stops exactly on the mask's edge, or on another.
    if (shape.constGet()->dimension() == 1) shape = shape.buffer(focus.lineWidth() / 2, 1);
    shape = inTurn(shape);
    if (!shape.isEmpty() && shape.boundingBox().intersects(box)) land << shape;
  }
  if (!mBarriers.empty() && land.isEmpty())
    refuse(tr("None of BARRIERS lies near the stations or inside MASK. Check the CRS of both."));
  if (!land.isEmpty()) water = water.difference(QgsGeometry::unaryUnion(land));

  water = polygonsOf(water);
  if (water.isNull())
    refuse(tr(
        "BARRIERS covers all of MASK, so no path is left. BARRIERS must be the land, and MASK the water."));
  return water;
}

}  // namespace curvekrige
