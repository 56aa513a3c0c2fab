#include "processing/design/area.h"

#include <qgsgeometryengine.h>
#include <qgsrasterlayer.h>

#include "processing/input/rastersampler.h"
#include "processing/input/reader.h"
#include "processing/input/reproject.h"

namespace curvekrige {
namespace {

constexpr Index kFewestByDefault = 2000, kByDefaultPerStation = 10, kWeightSamples = 250'000;

constexpr double kMostASide = 5000;

// Divides the extent so that about `count` cells lie inside the mask.
Grid latticeOf(Grid grid, Index count) {
  const QgsRectangle extent = grid.extent();
  const double area =
      grid.mask.isNull() ? extent.area() : grid.mask.intersection(QgsGeometry::fromRect(extent)).area();
  const double step = std::sqrt(area / static_cast<double>(count));
  grid.columns = qRound(std::clamp(extent.width() / step, 2.0, kMostASide));
  grid.rows = qRound(std::clamp(extent.height() / step, 2.0, kMostASide));
  grid.cellWidth = extent.width() / grid.columns;
  grid.cellHeight = extent.height() / grid.rows;
  return grid;
}

Sites centresOf(const Run &run, const Grid &lattice) {
  Sites cells{.xy = sampleCells(run, lattice, INT_MAX), .crs = lattice.stationCrs};
  if (cells.size() == 0) refuse(tr("MASK is too thin to spread points over. Give CANDIDATES and TARGETS."));
  for (Index i = 0; i < cells.size(); ++i) cells.ids << QString::number(i + 1);
  return cells;
}

Index countOf(const Run &run, const QString &parameter) {
  const Index wanted = std::max(kFewestByDefault, kByDefaultPerStation * run.integer("ADD").value_or(0));
  return run.integer(parameter).value_or(std::min<Index>(wanted, 20000));
}

}  // namespace

// The grid's margin and corners would draw every new station outwards.
Grid areaOf(Run &run, Grid grid, const Matrix &points) {
  if (run.isSet("MASK") || run.isSet("EXTENT") || run.isSet("TEMPLATE")) return grid;
  const Matrix xy = reproject(points, grid.stationCrs, grid.crs, run.context().transformContext());
  QgsMultiPointXY corners;
  for (const auto &point : xy.rowwise()) {
    const bool wraps = grid.crs.isGeographic() && point[0] < grid.left;
    if (point.allFinite()) corners << QgsPointXY(point[0] + (wraps ? 360 : 0), point[1]);
  }
  const QgsGeometry hull = QgsGeometry::fromMultiPointXY(corners).convexHull();
  if (!(hull.area() > 1e-3 * grid.extent().area())) return grid;
  run.info(tr("The area is the convex hull of the points. MASK or EXTENT sets another."));
  grid.mask = hull;
  return grid;
}

// At the inner corners of the lattice, between the targets: a station on a target would seem to do more for
// the area around it than it does.
Sites areaCandidates(Run &run, const Grid &grid) {
  Grid corners = latticeOf(grid, countOf(run, "CANDIDATE_COUNT"));
  corners.left += corners.cellWidth / 2;
  corners.top -= corners.cellHeight / 2;
  --corners.columns;
  --corners.rows;
  return centresOf(run, corners);
}

Index areaTargetCount(const Run &run) { return countOf(run, "TARGET_COUNT"); }

Sites areaTargets(Run &run, const Grid &grid) {
  Grid lattice = latticeOf(grid, std::max(areaTargetCount(run), run.isSet("WEIGHTS") ? kWeightSamples : 0));
  lattice.left += lattice.cellWidth / 1e4;  // nor on a candidate of another lattice, to share its nugget
  return centresOf(run, lattice);
}

Sites insideMask(Run &run, const Sites &candidates) {
  const QgsGeometry mask = readMask(run, candidates.crs);
  if (mask.isNull()) return candidates;
  const std::unique_ptr<QgsGeometryEngine> engine(QgsGeometry::createGeometryEngine(mask.constGet()));
  engine->prepareGeometry();
  Indices inside;
  for (Index i = 0; i < candidates.size(); ++i)
    if (const QgsPoint point(candidates.xy(i, 0), candidates.xy(i, 1)); engine->intersects(&point))
      inside.push_back(i);
  if (inside.empty()) refuse(tr("None of the CANDIDATES lies inside MASK. Check the CRS of both."));
  if (std::ssize(inside) < candidates.size())
    run.info(tr("%1 of the %2 CANDIDATES lie inside MASK.").arg(inside.size()).arg(candidates.size()));
  return selectSites(candidates, inside);
}

Vector readWeights(Run &run, const Sites &targets) {
  Vector weights = Vector::Ones(targets.size());
  const auto multiply = [&](const QString &parameter, const Vector &factors) {
    if ((factors.array() < 0).any()) {
      refuse(tr("%1 has negative values, down to %2. Weights must be 0 or more.")
                 .arg(parameter, QString::number(factors.minCoeff<Eigen::PropagateNumbers>())));
    }
    if (!(factors.array() > 0).any())
      refuse(tr("%1 has no value above 0 at any target. Check its values, extent and CRS.").arg(parameter));
    if (const Index gaps = factors.array().isNaN().count(); gaps > 0)
      run.info(tr("%1 has no data at %2 of the %3 targets, which get no weight.")
                   .arg(parameter)
                   .arg(gaps)
                   .arg(targets.size()));
    weights = factors.array().isNaN().select(0, weights.cwiseProduct(factors));
  };
  if (run.isSet("WEIGHT_FIELD")) {
    if (!run.isSet("TARGETS"))
      refuse(tr("WEIGHT_FIELD is a field of TARGETS. Set them, or weigh the area by a raster in WEIGHTS."));
    multiply("WEIGHT_FIELD", numericField(targets, run.text("WEIGHT_FIELD")));
  }
  if (!run.isSet("WEIGHTS")) return weights;
  const QgsRasterLayer *raster = QgsProcessingParameters::parameterAsRasterLayer(
      run.definition("WEIGHTS"), run.parameters(), run.context());
  if (!raster) refuse(tr("WEIGHTS cannot be opened as a raster. For a field of TARGETS, use WEIGHT_FIELD."));
  if (raster->bandCount() > 1) run.warn(tr("WEIGHTS has several bands, and only the first is used."));
  multiply("WEIGHTS",
           RasterSampler(*raster, run.context().transformContext()).sample(targets.xy, targets.crs).col(0));
  return weights;
}

}  // namespace curvekrige
