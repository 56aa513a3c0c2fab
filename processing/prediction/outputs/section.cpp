#include "processing/prediction/outputs/section.h"

#include <qgscoordinatetransform.h>
#include <qgsexception.h>
#include <qgsfeatureiterator.h>
#include <qgsgeometry.h>

#include "processing/output/styles/qml.h"

namespace curvekrige {
namespace {

constexpr Index kColumns = 500, kUnevenRows = 200, kStationsNamed = 15;
constexpr double kCorridor = 0.05;  // of the line's length, within which stations are marked

Matrix readLine(const SectionOptions &options, const Crs &crs) {
  if (!options.line) refuse(tr("OUTPUT_SECTION needs the line. Set SECTION."));
  QVector<QgsGeometry> lines;
  QgsFeature feature;
  for (auto features = options.line->features(); features.nextFeature(feature);) {
    QgsGeometry geometry = feature.geometry();
    if (geometry.isEmpty() || geometry.constGet()->dimension() != 1) continue;
    geometry.convertToStraightSegment();
    lines += geometry.asGeometryCollection();
  }
  QgsGeometry line = lines.size() == 1 ? lines[0] : QgsGeometry::collectGeometry(lines).mergeLines();
  if (lines.isEmpty() || !(line.length() > 0) || line.asGeometryCollection().size() != 1)
    refuse(
        tr("SECTION must be one line, and has %1. Select one, or join them end to end.").arg(lines.size()));
  line = line.asGeometryCollection()[0].densifyByDistance(line.length() / kColumns);
  try {
    if (crs.isValid() && options.line->crs.isValid())
      line.transform(QgsCoordinateTransform(options.line->crs.toQgis(), crs.toQgis(),
                                            options.transformContext.toQgis()));
  } catch (const QgsCsException &) {
    refuse(tr("SECTION reaches beyond where the stations' CRS is defined. Shorten it."));
  }
  QgsPolylineXY vertices = line.asPolyline();
  for (int k = 1; k < vertices.size() && crs.isGeographic(); ++k)
    vertices[k].setX(vertices[k - 1].x() + std::remainder(vertices[k].x() - vertices[k - 1].x(), 360));
  Matrix xy(vertices.size(), 2);
  for (int k = 0; k < vertices.size(); ++k) xy.row(k) << vertices[k].x(), vertices[k].y();
  return xy;
}

/// The slices themselves if they are about even, as months are.
Vector evenRows(const Vector &times) {
  const Index count = times.size();
  if (count < 2) return times;
  const Vector even = Vector::LinSpaced(count, times[0], times[count - 1]);
  const bool isEven = (even - times).cwiseAbs().maxCoeff() < 0.2 * (even[1] - even[0]);
  return isEven ? times : Vector(Vector::LinSpaced(std::max(count, kUnevenRows), times[0], times[count - 1]));
}

}  // namespace

Section::Section(const SectionOptions &options, const CurveLayer &observed, Slices slices, const Style &style)
    : mLine(readLine(options, observed.sites.crs)),
      mSlices(std::move(slices)),
      mStyle(style),
      mVariable(observed.variable),
      mRaster(options.raster),
      mRows(evenRows(mSlices.times)) {
  if (style.kind == Style::Kind::Direction && mRows.size() != mSlices.times.size())
    refuse(tr("A section of directions needs even slices. Set SLICES to first:last:step."));
}

void Section::write(const Answers &answers, Feedback &feedback) {
  const Points points = answers.slices().engine().model().space.straight().embed(mLine);
  Vector along = Vector::Zero(points.rows());
  for (Index k = 1; k < along.size(); ++k)
    along[k] = along[k - 1] + (points.row(k) - points.row(k - 1)).norm();
  const double width = along.maxCoeff() / kColumns;
  mDistances = Vector::LinSpaced(kColumns, 0.5, kColumns - 0.5) * width;
  mXy = interpolate(mLine.transpose(), along, mDistances).transpose();

  const Distribution predicted = answers.at(mXy, {.deviation = true, .surface = true}, feedback).distribution;
  const auto atRows = [&](const Matrix &values) {
    return mRows.size() == mSlices.times.size() && mRows == mSlices.times
               ? values
               : interpolate(values, mSlices.times, mRows);
  };
  mValues = atRows(predicted.values());
  mDeviations = atRows(predicted.sd());
  if (!mRaster.isWanted()) return;

  const bool isDownward = mSlices.axis.isDepth;
  const Index rows = mRows.size();
  Grid grid{.cellWidth = width,
            .cellHeight = rows > 1 ? (mRows[rows - 1] - mRows[0]) / static_cast<double>(rows - 1) : 1,
            .columns = kColumns,
            .rows = static_cast<int>(rows),
            .part = QRect(0, 0, kColumns, static_cast<int>(rows))};
  grid.top = (isDownward ? -mRows[0] : mRows[rows - 1]) + grid.cellHeight / 2;
  RasterWriter(grid, {{{mRaster}, QStringList{"value", "standard error"}, mStyle, false, mVariable}},
               feedback)
      .write(feedback, [&](Tile &tile) {
        for (Index k = 0; k < std::ssize(tile.cells); ++k) {
          const Index column = tile.cells[k] % kColumns,
                      row = isDownward ? tile.cells[k] / kColumns : rows - 1 - tile.cells[k] / kColumns;
          tile.values[0].row(k) << static_cast<float>(mValues(column, row)),
              static_cast<float>(mDeviations(column, row));
        }
      });
}

void Section::addTo(Page &page, const LayerModel &fitted) const {
  const Space space = fitted.model->space.straight();
  const Points line = space.embed(mXy), stations = space.embed(fitted.observed.sites.xy);
  const double length = mDistances.maxCoeff() + mDistances[0];
  const QString unit = distanceUnit(space, fitted.observed.sites.crs);
  const double scale = unit == "m" && length > 5000 ? 1e-3 : 1;
  std::vector<double> positions;
  Markers near{tr("stations near the line"), "#222222", 4};
  for (int i = 0; i < stations.rows(); ++i) {
    Index nearest = 0;
    if ((line.rowwise() - stations.row(i)).rowwise().norm().minCoeff(&nearest) > kCorridor * length) continue;
    positions.push_back(scale * mDistances[nearest]);
    near.texts << fitted.observed.sites.ids[i];
  }
  if (near.texts.size() > kStationsNamed) near.texts.clear();
  const Vector at = Vector::Map(positions.data(), std::ssize(positions));
  const Axis distance{
      Variable{{}, scale < 1 ? "km" : unit}.label(tr("distance along the line")), {}, 0, scale * length};
  page.section(tr("The section"));
  const auto add = [&](const Matrix &values, const ColourScale &colours, const QString &caption) {
    page.figure(Plot(distance, {mSlices.axis.title(), mSlices.axis})
                    .heatMap(scale * mDistances, mRows, values.transpose(), colours)
                    .points(at, Vector::Constant(at.size(), mRows[0]), near)
                    .resize(900, 340),
                caption);
  };
  add(mValues, {fitted.observed.label(), rampOf(mStyle)},
      tr("Along the line, with the stations within a twentieth of its length."));
  add(mDeviations, {Variable{{}, mVariable.unit}.label(tr("standard error")), Ramp::Uncertainty},
      tr("Its standard error."));
}

}  // namespace curvekrige
