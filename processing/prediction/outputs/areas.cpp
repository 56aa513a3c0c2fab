#include "processing/prediction/outputs/areas.h"

#include <qgsexception.h>
#include <qgsfeatureiterator.h>

#include <QtMath>

#include "curvekrige/core/parallel.h"
#include "processing/input/data/distance.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/attributes.h"
#include "processing/input/table/features.h"
#include "processing/input/table/roles.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/grid/unwrap.h"
#include "processing/prediction/outputs/areanodes.h"
#include "processing/prediction/outputs/areaweights.h"

namespace curvekrige {
namespace {

// Nodes for each station's share of the network's area, and the most of a polygon.
constexpr double kNodesAStation = 40, kMostNodes = 1600;
constexpr double kNearlyWhole = 0.98, kLargeTable = 5e8;

QgsGeometry validPolygons(const QgsGeometry &geometry) {
  return geometry.isGeosValid() ? geometry : unitedPolygons({geometry});
}

/// The area of the stations' box, in their coordinates, over their number.
double areaAStation(const Matrix &xy) {
  const Eigen::Array2d sides = xy.colwise().maxCoeff() - xy.colwise().minCoeff();
  return std::max(sides.prod(), sides.square().maxCoeff() / static_cast<double>(xy.rows())) /
         static_cast<double>(xy.rows());
}

}  // namespace

Areas::Areas(const AreaOptions &options, Crs stationCrs, Feedback &feedback)
    : mOptions(options), mStationCrs(std::move(stationCrs)) {
  if (!options.polygons) refuse(tr("%1 needs the polygons. Set AREAS.").arg(options.table.parameter()));
  read(feedback);
}

CurveTableSpec Areas::tableOf(CurveTableSpec spec, const Destination &table, Index curvesEach,
                              Feedback &feedback) const {
  spec.shapes = &mShapes;
  double bytes = 0;
  for (const Geometry &shape : mShapes)
    bytes += 16.0 * shape.toQgis().constGet()->nCoordinates() *
             static_cast<double>(curvesEach * spec.slices.times.size());
  if (bytes > kLargeTable && spec.layout == CurveLayout::Long && table.isWanted()) {
    logWarning(feedback, tr("The long layout repeats each polygon for every slice, which takes %1 in a "
                            "format with geometry. POINTS_LAYOUT=array holds it once.")
                             .arg(formatBytes(bytes)));
  }
  return spec;
}

void Areas::read(Feedback &feedback) {
  const input::FeatureSnapshot &layer = mOptions.polygons.value();
  Quiet quiet(feedback);
  const input::Table table = input::readFeatures(layer, quiet);
  const int id = input::Roles(table.names).firstId();
  const QgsCoordinateTransform transform(layer.crs.toQgis(), mStationCrs.toQgis(),
                                         mOptions.transformContext.toQgis());
  if (layer.crs.isValid() && !mStationCrs.isValid())
    logWarning(feedback, tr("The stations have no CRS, so AREAS are taken to be in their coordinates. If "
                            "they are not, set INPUT_CRS."));
  Indices rows;
  QStringList lost;
  QgsFeature feature;
  Index row = 0;
  for (auto features = layer.features(); features.nextFeature(feature) && row < table.rowCount(); ++row) {
    feedback.throwIfCancelled();
    const QString name =
        id == input::kNoColumn || table.at(row, id).empty() ? table.featureId(row) : table.text(row, id);
    QgsGeometry shape = feature.geometry(), inStations;
    if (!shape.isEmpty() && shape.constGet()->dimension() == 2) {
      shape.convertToStraightSegment();
      shape.get()->dropZValue();
      shape.get()->dropMValue();
      try {
        inStations = validPolygons(layer.crs.isValid() && mStationCrs.isValid() && layer.crs != mStationCrs
                                       ? moved(shape, transform)
                                       : shape);
      } catch (const QgsCsException &) {
        inStations = {};  // named below
      }
    }
    if (!(inStations.area() > 0 && std::isfinite(inStations.area()))) {
      lost << name;
      continue;
    }
    rows.push_back(row);
    mAreas.ids << name;
    mShapes.emplace_back(shape);
    mMoved.emplace_back(inStations);
  }
  if (rows.empty()) refuse(tr("AREAS holds no polygon. Choose a polygon layer, or check its selection."));
  if (!lost.isEmpty())
    logWarning(feedback, tr("%1 of AREAS have no area in the stations' CRS, and are left out: %2.")
                             .arg(QString::number(lost.size()), input::firstNames(lost)));
  mAreas.xy.resize(std::ssize(rows), 0);
  mAreas.crs = layer.crs.isValid() ? layer.crs : mStationCrs;
  input::Columns columns;
  for (int column = 0; column < table.columnCount(); ++column)
    if (column != table.keyColumn) columns.push_back(column);
  input::addAttributes(mAreas, table, columns, rows, id, {});
}

Matrix Areas::corners() const {
  Matrix corners(2 * mMoved.size(), 2);
  for (Index k = 0; const Geometry &shape : mMoved) {
    const QgsRectangle box = shape.toQgis().boundingBox();
    corners.middleRows(2 * k++, 2) << box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum();
  }
  return corners;
}

void Areas::warnOfFarOnes(const Model &model, const Matrix &corners, Feedback &feedback) const {
  QStringList far;
  const Points centres = model.space.embed((corners(Eigen::seq(0, Eigen::last, 2), Eigen::all) +
                                            corners(Eigen::seq(1, Eigen::last, 2), Eigen::all)) /
                                           2);
  const NeighbourIndex index(model.network->stations());
  std::vector<Neighbour> nearest;
  for (int area = 0; area < centres.rows(); ++area) {
    if (!centres.row(area).allFinite()) continue;
    index.find(centres.row(area), {1}, nearest);
    if (std::sqrt(nearest[0].squaredDistance) > model.network->diameter() / 2) far << mAreas.ids[area];
  }
  if (!far.isEmpty()) {
    logWarning(feedback, tr("%1 area(s) lie far outside the network, which tells little of them: %2. Check "
                            "their CRS, and split any that "
                            "cross the date line.")
                             .arg(QString::number(far.size()), input::firstNames(far)));
  }
}

void Areas::forEach(const AreaSetting &setting, Feedback &feedback,
                    const std::function<Result(const AreaNodesOf &)> &compute) const {
  const Matrix corners = this->corners();
  if (Phase reading(feedback, 0, 0); setting.drift)
    setting.drift->expect(corners, kMostNodes * static_cast<double>(mMoved.size()), reading);
  const Model *model = setting.model;
  if (model) warnOfFarOnes(*model, corners, feedback);
  const Space space = model ? model->space.straight() : spaceOf(corners, mStationCrs, {});
  const Waters *waters = model ? model->space.waters.get() : setting.waters;
  const double spacing = model ? areaAStation(model->network->stations().leftCols(2)) : kNoData;

  const auto predict = [&](Index area) {
    const QgsGeometry shape = mMoved[area].toQgis();
    const Points box = space.embed(corners.middleRows(2 * area, 2));
    const double size =
        shape.area() / shape.boundingBox().area() * (box.row(1) - box.row(0)).head(2).cwiseAbs().prod();
    const Index squares = std::lround(std::clamp(
        std::isnan(size / spacing) ? 0 : kNodesAStation * size / spacing, setting.fewestNodes, kMostNodes));
    SamplePoints points;
    if (mOptions.weights)
      points =
          sampleWeights(mMoved[area], {*mOptions.weights, mStationCrs, mOptions.transformContext, waters},
                        squares, feedback);
    else
      points = waters ? sampleWater(shape, squares, *waters) : samplePolygon(shape, squares);
    Vector weights = points.areas;
    if (space.isGeographic() && !mOptions.weights)
      weights.array() *= (points.xy.col(1).array() * qDegreesToRadians(space.degreesPerUnit)).cos();
    const Vector last = setting.bottom ? setting.bottom->at(points.xy, mStationCrs) : Vector();
    return compute([&](const DriftSampler *drift) {
      return nodesOf(points, weights, last, waters != nullptr, drift, feedback);
    });
  };
  QStringList empty, partial;
  parallelInOrder(
      mAreas.size(), std::clamp<Index>(mAreas.size() / 50, 1, 8), feedback,
      [&](Index first, Index count) {
        std::vector<Result> results;
        results.reserve(count);
        for (Index area = first; area < first + count; ++area) results.push_back(predict(area));
        return results;
      },
      [&](Index area, const std::vector<Result> &results) {
        for (const auto &[share, write] : results) {
          const QString &id = mAreas.ids[static_cast<int>(area)];
          if (!(share > 0)) empty << id;
          if (share > 0 && share < kNearlyWhole)
            partial << tr("%1 (%2%)").arg(id, QString::number(std::round(100 * share)));
          write(area++);
        }
      });
  if (waters) logInfo(feedback, tr("An area's mean leaves out whatever of it is land or a barrier."));
  QString causes =
      tr("A covariate, AREA_WEIGHTS or BOTTOM has nothing there, or no station lies within RADIUS.");
  if (waters)
    causes = tr("It may be land, or water from which no path leads to a station. Otherwise: %1").arg(causes);
  if (!empty.isEmpty())
    logWarning(feedback, tr("%1 area(s) have no data: %2. %3")
                             .arg(QString::number(empty.size()), input::firstNames(empty), causes));
  if (!partial.isEmpty()) {
    logWarning(feedback, tr("%1 area(s) have the mean of only a part: %2. %3")
                             .arg(QString::number(partial.size()), input::firstNames(partial), causes));
  }
}

}  // namespace curvekrige
