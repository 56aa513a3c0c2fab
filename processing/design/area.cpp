#include "processing/design/area.h"

#include <qgsgeometry.h>
#include <qgsgeometryengine.h>

#include "processing/input/data/messages.h"
#include "processing/input/data/reproject.h"
#include "processing/input/readers/reader.h"
#include "processing/output/grid/extent.h"

namespace curvekrige {
namespace {

constexpr Index kFewestByDefault = 2000, kByDefaultPerStation = 10, kWeightSamples = 250'000;

constexpr double kMostASide = 5000;

// Divides the extent so that about `count` cells lie inside the mask.
Grid latticeOf(Grid grid, Index count) {
  const QgsRectangle extent = extentOf(grid);
  const double step = std::sqrt(maskedArea(grid) / static_cast<double>(count));
  grid.columns = qRound(std::clamp(extent.width() / step, 2.0, kMostASide));
  grid.rows = qRound(std::clamp(extent.height() / step, 2.0, kMostASide));
  grid.cellWidth = extent.width() / grid.columns;
  grid.cellHeight = extent.height() / grid.rows;
  return grid;
}

Sites centresOf(const Grid &lattice, const Feedback &feedback) {
  Sites cells{.xy = sampleCells(lattice, INT_MAX, feedback), .crs = lattice.stationCrs};
  if (cells.size() == 0) refuse(tr("MASK is too thin to spread points over. Give CANDIDATES and TARGETS."));
  for (Index i = 0; i < cells.size(); ++i) cells.ids << QString::number(i + 1);
  return cells;
}

Index countOf(const DesignOptions &options, std::optional<Index> stated) {
  const Index wanted = std::max(kFewestByDefault, kByDefaultPerStation * options.add);
  return stated.value_or(std::min<Index>(wanted, 20000));
}

}  // namespace

// The grid's margin and corners would draw every new station outwards.
Grid areaOf(const GridOptions &options, Grid grid, const Matrix &points, Feedback &feedback) {
  if (options.namesArea()) return grid;
  const Matrix xy = reproject(points, grid.stationCrs, grid.crs, grid.transformContext);
  QgsMultiPointXY corners;
  for (const auto &point : xy.rowwise()) {
    const bool wraps = grid.crs.isGeographic() && point[0] < grid.left;
    if (point.allFinite()) corners << QgsPointXY(point[0] + (wraps ? 360 : 0), point[1]);
  }
  const QgsGeometry hull = QgsGeometry::fromMultiPointXY(corners).convexHull();
  if (!(hull.area() > 1e-3 * extentOf(grid).area())) return grid;
  logInfo(feedback, tr("The area is the convex hull of the points. MASK or EXTENT sets another."));
  grid.mask = hull;
  return grid;
}

// At the inner corners of the lattice, between the targets: a station on a target would seem to do more for
// the area around it than it does.
Sites areaCandidates(const DesignOptions &options, const Grid &grid, const Feedback &feedback) {
  Grid corners = latticeOf(grid, countOf(options, options.candidateCount));
  corners.left += corners.cellWidth / 2;
  corners.top -= corners.cellHeight / 2;
  --corners.columns;
  --corners.rows;
  return centresOf(corners, feedback);
}

Index areaTargetCount(const DesignOptions &options) { return countOf(options, options.targetCount); }

Sites areaTargets(const DesignOptions &options, const Grid &grid, const Feedback &feedback) {
  Grid lattice = latticeOf(grid, std::max(areaTargetCount(options), options.weights ? kWeightSamples : 0));
  lattice.left += lattice.cellWidth / 1e4;  // nor on a candidate of another lattice, to share its nugget
  return centresOf(lattice, feedback);
}

Sites insideMask(const std::optional<MaskSource> &source, const Sites &candidates, Feedback &feedback) {
  const QgsGeometry mask = readMask(source, candidates.crs, feedback).toQgis();
  if (mask.isNull()) return candidates;
  const std::unique_ptr<QgsGeometryEngine> engine(QgsGeometry::createGeometryEngine(mask.constGet()));
  engine->prepareGeometry();
  Indices inside;
  for (Index i = 0; i < candidates.size(); ++i)
    if (const QgsPoint point(candidates.xy(i, 0), candidates.xy(i, 1)); engine->intersects(&point))
      inside.push_back(i);
  if (inside.empty()) refuse(tr("None of the CANDIDATES lies inside MASK. Check the CRS of both."));
  if (std::ssize(inside) < candidates.size())
    logInfo(feedback,
            tr("%1 of the %2 CANDIDATES lie inside MASK.").arg(inside.size()).arg(candidates.size()));
  return selectSites(candidates, inside);
}

Sites withCosts(const Sites &candidates, const QString &field, Feedback &feedback) {
  const Vector costs = positiveField(candidates, field);
  Indices priced;
  QStringList others;
  for (int i = 0; i < costs.size(); ++i) {
    if (costs[i] < 0)
      refuse(tr("COST_FIELD is %1 at '%2'. A cost must be 0 or more.")
                 .arg(QString::number(costs[i]), candidates.ids[i]));
    std::isnan(costs[i]) ? others.push_back(candidates.ids[i]) : priced.push_back(i);
  }
  if (priced.empty()) refuse(tr("COST_FIELD '%1' is empty at every candidate. Fill it in.").arg(field));
  if (!others.isEmpty())
    logWarning(feedback, tr("%1 candidate(s) have no cost, and are left out: %2.")
                             .arg(QString::number(others.size()), input::firstNames(others)));
  return selectSites(candidates, priced);
}

Vector readWeights(const DesignOptions &options, const Sites &targets, Feedback &feedback) {
  Vector weights = Vector::Ones(targets.size());
  const auto multiply = [&](const QString &parameter, const Vector &factors) {
    if ((factors.array() < 0).any()) {
      refuse(tr("%1 has negative values, down to %2. Weights must be 0 or more.")
                 .arg(parameter, QString::number(factors.minCoeff<Eigen::PropagateNumbers>())));
    }
    if (!(factors.array() > 0).any())
      refuse(tr("%1 has no value above 0 at any target. Check its values, extent and CRS.").arg(parameter));
    if (const Index gaps = factors.array().isNaN().count(); gaps > 0)
      logInfo(feedback, tr("%1 has no data at %2 of the %3 targets, which get no weight.")
                            .arg(parameter)
                            .arg(gaps)
                            .arg(targets.size()));
    weights = factors.array().isNaN().select(0, weights.cwiseProduct(factors));
  };
  if (!options.weightField.isEmpty()) {
    if (!options.targets)
      refuse(tr("WEIGHT_FIELD is a field of TARGETS. Set them, or weigh the area by a raster in WEIGHTS."));
    multiply("WEIGHT_FIELD", numericField(targets, options.weightField));
  }
  if (!options.weights) return weights;

  if (options.weights->bandCount() > 1)
    logWarning(feedback, tr("WEIGHTS has several bands, and only the first is used."));
  multiply("WEIGHTS", options.weights->sample(targets.xy, targets.crs).col(0));
  return weights;
}

}  // namespace curvekrige
