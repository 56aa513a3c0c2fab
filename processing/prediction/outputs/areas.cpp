#include "processing/prediction/outputs/areas.h"

#include <qgsexception.h>
#include <qgsfeatureiterator.h>

#include <QtMath>

#include "curvekrige/core/parallel.h"
#include "curvekrige/support/splice.h"
#include "processing/input/data/messages.h"
#include "processing/input/table/attributes.h"
#include "processing/input/table/features.h"
#include "processing/input/table/roles.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/grid/samplepoints.h"
#include "processing/output/grid/unwrap.h"
#include "processing/report/sections/curves.h"

namespace curvekrige {
namespace {

// Nodes for each station's share of the network's area, and the fewest and most of a polygon.
constexpr double kNodesAStation = 40, kFewestNodes = 36, kMostNodes = 1600;
constexpr double kNearlyWhole = 0.98, kLargeTable = 5e8;
constexpr Index kAreasShown = 6;

QgsGeometry validPolygons(const QgsGeometry &geometry) {
  if (geometry.isGeosValid()) return geometry;
  QVector<QgsGeometry> parts;
  for (const QgsGeometry &part : geometry.makeValid().asGeometryCollection())
    if (!part.isEmpty() && part.constGet()->dimension() == 2) parts << part;
  return QgsGeometry::unaryUnion(parts);
}

/// The area of the stations' box, in their coordinates, over their number.
double areaAStation(const Matrix &xy) {
  const Eigen::Array2d sides = xy.colwise().maxCoeff() - xy.colwise().minCoeff();
  return std::max(sides.prod(), sides.square().maxCoeff() / static_cast<double>(xy.rows())) /
         static_cast<double>(xy.rows());
}

/// Each square of points is a node at their weighted centre, with their mean covariates.
AreaNodes nodesOf(const SamplePoints &points, Vector weights, const LayerPredictor &predictor,
                  const Feedback &feedback) {
  const Matrix fixed = predictor.drift().fixedAt(points.xy, feedback);
  const Vector last = predictor.bottomAt(points.xy);
  AreaNodes nodes{Matrix::Zero(points.squareCount + 1, 2), Vector::Zero(points.squareCount + 1)};
  Matrix covariates = Matrix::Zero(nodes.xy.rows(), fixed.cols());
  Vector bottoms = nodes.weights;
  for (Index i = 0; i < weights.size(); ++i) {
    if (!(weights[i] > 0)) continue;
    // The last node gathers the weight of the points that cannot be predicted.
    const bool isKnown = fixed.row(i).allFinite() && (last.size() == 0 || !std::isnan(last[i]));
    const Index node = isKnown ? points.squares[i] : points.squareCount;
    nodes.weights[node] += weights[i];
    nodes.xy.row(node) +=
        weights[i] * (isKnown ? Eigen::RowVector2d(points.xy.row(i)) : Eigen::RowVector2d(kNoData, kNoData));
    covariates.row(node) += weights[i] * fixed.row(i);
    if (last.size() > 0) bottoms[node] += weights[i] * last[i];
  }
  nodes.xy.array().colwise() /= nodes.weights.array();
  if (last.size() > 0) nodes.last = bottoms.cwiseQuotient(nodes.weights);
  const Matrix placed =
      nodes.xy.array().isNaN().select(points.xy.row(0).replicate(nodes.xy.rows(), 1), nodes.xy);
  nodes.covariates = predictor.drift().at(placed, {}, true, feedback);
  nodes.covariates.fixed = covariates.array().colwise() / nodes.weights.array();
  return nodes;
}

}  // namespace

AreaOutput::AreaOutput(const AreaOptions &options, const CurveLayer &observed, CurveTableSpec spec,
                       Feedback &feedback)
    : mOptions(options), mStationCrs(observed.sites.crs), mSlices(spec.slices) {
  if (!options.polygons) refuse(tr("OUTPUT_AREAS needs the polygons. Set AREAS."));
  read(feedback);
  spec.shapes = &mShapes;
  double bytes = 0;
  for (const Geometry &shape : mShapes)
    bytes += 16.0 * shape.toQgis().constGet()->nCoordinates() * static_cast<double>(mSlices.times.size());
  if (bytes > kLargeTable && spec.layout == CurveLayout::Long && options.table.isWanted()) {
    logWarning(feedback, tr("The long layout repeats each polygon for every slice, which takes %1 in a "
                            "format with geometry. POINTS_LAYOUT=array holds it once.")
                             .arg(formatBytes(bytes)));
  }
  mWriter.emplace(options.table, mAreas, std::move(spec), feedback);
  if (StagedOutput *output = options.table.open()) output->setVariable(observed.variable);
}

void AreaOutput::read(Feedback &feedback) {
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

void AreaOutput::write(Answers &answers, const PredictedColumns &columns, Feedback &feedback) {
  const Model &model = answers.slices().engine().model();
  Matrix corners(2 * mMoved.size(), 2);
  for (Index k = 0; const Geometry &shape : mMoved) {
    const QgsRectangle box = shape.toQgis().boundingBox();
    corners.middleRows(2 * k++, 2) << box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum();
  }
  Phase reading(feedback, 0, 0);
  answers.slices().drift().expect(corners, kMostNodes * static_cast<double>(mMoved.size()), reading);
  const Matrix stations = model.network->stations().leftCols(2);
  const double spacing = areaAStation(stations);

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

  struct Row {
    std::vector<Matrix> series;
    Vector traceVariance;
    double share = 0;
  };
  const auto predict = [&](Index area) {
    const QgsGeometry shape = mMoved[area].toQgis();
    const Points box = model.space.embed(corners.middleRows(2 * area, 2));
    const double size =
        shape.area() / shape.boundingBox().area() * (box.row(1) - box.row(0)).head(2).cwiseAbs().prod();
    const SamplePoints points = samplePolygon(
        shape, std::lround(std::clamp(std::isnan(size / spacing) ? 0 : kNodesAStation * size / spacing,
                                      kFewestNodes, kMostNodes)));
    Vector weights = points.areas;
    if (model.space.isGeographic())
      weights.array() *= (points.xy.col(1).array() * qDegreesToRadians(model.space.degreesPerUnit)).cos();
    if (mOptions.weights)
      weights.array() *= mOptions.weights->sample(points.xy, mStationCrs, feedback).col(0).array();
    const auto meanBy = [&](const LayerPredictor &predictor) {
      return areaMean(predictor.engine(), nodesOf(points, weights, predictor, feedback), feedback);
    };
    AreaMean mean = meanBy(answers.slices());
    if (const LayerPredictor *saved = answers.slices().saved())
      mean.distribution =
          spliced(mean.distribution, meanBy(*saved).distribution, answers.slices().savedSlices(), true);
    const Distribution predicted = answers.ofArea(mean);
    return Row{columns.of(predicted, predicted.values()), predicted.traceVariance(), mean.share};
  };
  QStringList empty, partial;
  parallelInOrder(
      mAreas.size(), std::clamp<Index>(mAreas.size() / 50, 1, 8), feedback,
      [&](Index first, Index count) {
        std::vector<Row> rows;
        for (Index area = first; area < first + count; ++area) rows.push_back(predict(area));
        return rows;
      },
      [&](Index area, const std::vector<Row> &rows) {
        for (const Row &row : rows) {
          const QString &id = mAreas.ids[static_cast<int>(area)];
          if (!(row.share > 0)) empty << id;
          if (row.share > 0 && row.share < kNearlyWhole)
            partial << tr("%1 (%2%)").arg(id, QString::number(std::round(100 * row.share)));
          if (area < kAreasShown) mFirstRows.push_back(row.series);
          mWriter.value().add(area++, {row.series.begin(), row.series.end()}, row.traceVariance);
        }
      });
  const QString causes =
      tr("A covariate, AREA_WEIGHTS or BOTTOM has nothing there, or no station lies within RADIUS.");
  if (!empty.isEmpty())
    logWarning(feedback, tr("%1 area(s) have no data: %2. %3")
                             .arg(QString::number(empty.size()), input::firstNames(empty), causes));
  if (!partial.isEmpty()) {
    logWarning(feedback, tr("%1 area(s) have the mean of only a part: %2. %3")
                             .arg(QString::number(partial.size()), input::firstNames(partial), causes));
  }
}

void AreaOutput::finish(const ValueRange &map) { mWriter.value().finish(map); }

void AreaOutput::addTo(Page &page, const QString &label, double confidence) const {
  page.section(tr("Means over areas"));
  if (mAreas.size() > kAreasShown)
    page.paragraph(tr("The first %1 of the %2 areas.").arg(kAreasShown).arg(mAreas.size()));
  const QString interval = tr("%1% interval").arg(100 * confidence);
  QList<QStringList> rows;
  for (int area = 0; const std::vector<Matrix> &series : mFirstRows) {
    const QString &id = mAreas.ids[area++];
    const Matrix &values = series[0], &lower = series[2], &upper = series[3];
    if (mSlices.times.size() == 1) {
      rows << QStringList{id, formatNumber(values(0)),
                          tr("%1 to %2").arg(formatNumber(lower(0)), formatNumber(upper(0)))};
      continue;
    }
    page.figure(curvePlot(mSlices, label)
                    .band(mSlices.times, lower.row(0), upper.row(0), {interval})
                    .line(mSlices.times, values.row(0), {tr("mean")}),
                tr("The mean over %1.").arg(id));
  }
  if (!rows.isEmpty()) page.table({tr("Area"), label, interval}, rows, mSlices.name(0));
}

}  // namespace curvekrige
