#include "processing/zones/inputs.h"

#include <QRegularExpression>

#include "curvekrige/core/statistics.h"
#include "processing/input/data/distance.h"
#include "processing/output/grid/rasterlimits.h"
#include "processing/output/rasters/rasters.h"

namespace curvekrige {
namespace {

// Round choices that bound the memory.
constexpr double kMostZonedCells = 2.5e8;
constexpr Index kUsualWindowValues = 1 << 21, kMostWindowValues = 1 << 24;

std::vector<RasterSampler> openAll(const std::vector<RasterReference> &rasters,
                                   const TransformContext &context) {
  if (rasters.empty()) refuse(tr("INPUT is not set. Choose one or more rasters."));
  std::vector<RasterSampler> opened;
  opened.reserve(rasters.size());
  for (const RasterReference &raster : rasters) opened.emplace_back(raster, context);
  return opened;
}

Grid gridOf(const RasterGeometry &cells, GridOptions options, const Feedback &feedback) {
  if (const double count = 1.0 * cells.size.width() * cells.size.height(); count > kMostZonedCells)
    refuse(tr("The first raster has %1 cells, and the limit is %2. Clip it, or resample it to larger cells.")
               .arg(formatCount(count), formatCount(kMostZonedCells)));
  options.copied = templateOf(cells);
  options.storage.compression = Storage::Compression::Deflate;
  Quiet quiet(feedback);
  return makeGrid(options, Matrix(0, 2), cells.crs, quiet);
}

bool isSameCells(const RasterGeometry &one, const RasterGeometry &other) {
  return input::isSameGrid(one, other) &&
         (one.crs == other.crs || !one.crs.isValid() || !other.crs.isValid());
}

// Files of one band each, whose names hold dates or years.
std::optional<Slices> timesOfFiles(const std::vector<RasterSampler> &rasters) {
  constexpr double kFirstYear = 1800, kLastYear = 2200;
  QStringList names;
  for (const RasterSampler &raster : rasters) {
    if (raster.bandCount() > 1) return std::nullopt;
    names << raster.reference().name;
  }
  const std::optional<Slices> slices = names.size() > 1 ? input::fileTimes(names) : std::nullopt;
  return slices && (slices->axis.kind != TimeAxis::Kind::Number ||
                    (slices->times.minCoeff() >= kFirstYear && slices->times.maxCoeff() <= kLastYear))
             ? slices
             : std::nullopt;
}

// The files of a folder are one curve, which is wrong if they are of several variables.
void warnOfMixedFiles(const RasterReference &raster, Feedback &feedback) {
  static const QRegularExpression digits(R"(\d+)");
  if (raster.provider != "gdal") return;
  QMap<QString, QString> kinds;
  for (const QString &file : input::rasterFiles(raster.source))
    kinds[QFileInfo(file).fileName().remove(digits)] = QFileInfo(file).fileName();
  if (kinds.size() > 1)
    logWarning(
        feedback,
        tr("The files of '%1' are taken for one variable, though they are named as differently as '%2' "
           "and '%3'. If they are several, give a pattern for each.")
            .arg(raster.name, kinds.first(), kinds.last()));
}

ZoneVariable inOrder(Variable variable, const Slices &slices, Index firstBand) {
  Indices bands = allIndices(slices.times.size());
  std::erase_if(bands, [&](Index band) { return std::isnan(slices.times[band]); });
  std::ranges::stable_sort(bands, {}, [&](Index band) { return slices.times[band]; });
  ZoneVariable ordered{std::move(variable), {slices.axis, slices.times(bands)}, bands};
  for (Index &band : ordered.bands) band += firstBand;
  return ordered;
}

}  // namespace

ZoneInputs::ZoneInputs(const std::vector<RasterReference> &rasters, const GridOptions &options,
                       Feedback &feedback)
    : mRasters(openAll(rasters, options.transformContext)),
      mGrid(gridOf(geometry(), options, feedback)),
      mMask(mGrid),
      mFeedback(feedback) {
  mSource.columns = mGrid.columns;
  mSource.rows = mGrid.rows;
  mSource.read = [this](const CellSource::Window &window) { return read(window); };
  describeVariables(feedback);
  layOutWindows();
  measureCells();
}

void ZoneInputs::describeVariables(Feedback &feedback) {
  logInfo(feedback, tr("The zones lie on the %1 × %2 cells of '%3'.")
                        .arg(QString::number(mGrid.columns), QString::number(mGrid.rows),
                             mRasters[0].reference().name));
  for (const RasterSampler &raster : mRasters) {
    const QString &name = raster.reference().name;
    if (!isSameCells(raster.geometry(), geometry()))
      logInfo(feedback, tr("'%1' has other cells, so it is interpolated to those.").arg(name));
    warnOfMixedFiles(raster.reference(), feedback);
    if (raster.hasPalette() || !raster.classNames().isEmpty() || raster.reference().isStyledAsClasses)
      logWarning(feedback,
                 tr("'%1' seems to hold classes, whose codes are taken for amounts here. Leave it out, "
                    "or give a raster of 0 and 1 for each class that matters.")
                     .arg(name));
  }
  if (const std::optional<Slices> times = timesOfFiles(mRasters)) {
    logInfo(feedback,
            tr("The names of the %1 rasters tell their times, so they are one series, in which a cell "
               "may have gaps. Each is standardised by itself.")
                .arg(mRasters.size()));
    mSource.variables = {{std::ssize(mRasters), false, "INPUT"}};
    mVariables = {inOrder({tr("value")}, *times, 0)};
    return;
  }
  QStringList names;
  for (const RasterSampler &raster : mRasters) {
    const Index bands = raster.bandCount();
    const QString &source = raster.reference().source;
    const bool isFile = QFileInfo(source).isFile();
    Variable variable{raster.reference().name, isFile ? readRasterVariable(source).unit : QString()};
    for (int copy = 2; names.contains(variable.name, Qt::CaseInsensitive); ++copy)
      variable.name = QString("%1 %2").arg(raster.reference().name).arg(copy);
    names << variable.name;
    const std::optional<input::BandTimes> &times = raster.times();
    if (bands > 1)
      logInfo(feedback, (times ? tr("'%1' is a curve of %2 slices, which share one scale.")
                               : tr("The %2 bands of '%1' tell no times, so each is standardised by itself."))
                            .arg(variable.name, QString::number(bands)));
    Slices slices =
        times ? times->slices : Slices{{}, Vector::LinSpaced(bands, 1, static_cast<double>(bands))};
    if (const std::optional<Slices> own = times && isFile ? readRasterSlices(source) : std::nullopt)
      slices.axis.isDepth = own->axis.isDepth;
    mVariables.push_back(inOrder(variable, slices, mSource.bands()));
    mSource.variables.push_back({bands, times.has_value(), variable.name.toStdString()});
  }
  if (mRasters.size() > 1)
    logInfo(feedback, tr("Each raster is standardised, and counts as much as any other."));
}

// Whole blocks of the first raster where memory allows, so that none is unpacked twice.
void ZoneInputs::layOutWindows() {
  const QSize block = mRasters[0].blockSize();
  const Index bands = mSource.bands(), blockValues = Index{block.width()} * block.height() * bands;
  const Index width =
      std::min(mSource.columns, block.width() * std::max<Index>(1, kUsualWindowValues / blockValues));
  const Index height =
      blockValues > kMostWindowValues
          ? std::max<Index>(1, kMostWindowValues / (width * bands))
          : block.height() * std::max<Index>(1, kUsualWindowValues / (width * block.height() * bands));
  for (Index top = 0; top < mSource.rows; top += height)
    for (Index left = 0; left < mSource.columns; left += width)
      mSource.windows.push_back(
          {left, top, std::min(width, mSource.columns - left), std::min(height, mSource.rows - top)});
}

void ZoneInputs::measureCells() {
  constexpr double kStep = 1e-3;
  const auto &[x, a, b, y, c, d] = geometry().transform;
  mSource.cellAreas = Vector::Constant(mSource.rows, std::abs(a * d - b * c));
  if (!geometry().crs.isGeographic()) return;
  Matrix centres = centresOf({mSource.columns / 2, 0, 1, mSource.rows});
  centres.col(1) = centres.col(1).cwiseMax(-89.9).cwiseMin(89.9);
  const Space globe = spaceOf(centres, geometry().crs, Distance::Auto);
  for (const Eigen::RowVector2d &step : {Eigen::RowVector2d(kStep, 0), Eigen::RowVector2d(0, kStep)})
    mSource.cellAreas.array() *=
        (globe.embed(centres.rowwise() + step) - globe.embed(centres)).rowwise().norm().array() / kStep;
}

QString ZoneInputs::areaUnit() const {
  const QString length = geometry().crs.isGeographic() ? "m" : distanceUnit({}, geometry().crs);
  return length.isEmpty() ? length : length + "²";
}

Index ZoneInputs::flipped(Index cell) const {
  const RasterGeometry &cells = geometry();
  if (cells.isRotated()) return cell;
  const Index row = cell / mSource.columns, column = cell % mSource.columns;
  return (cells.transform[5] > 0 ? mSource.rows - 1 - row : row) * mSource.columns +
         (cells.transform[1] < 0 ? mSource.columns - 1 - column : column);
}

Matrix ZoneInputs::centresOf(const CellSource::Window &window) const {
  const auto &[x, a, b, y, c, d] = geometry().transform;
  Matrix centres(window.width * window.height, 2);
  for (Index k = 0, row = window.top; row < window.top + window.height; ++row) {
    for (Index column = window.left; column < window.left + window.width; ++column) {
      const double across = static_cast<double>(column) + 0.5, down = static_cast<double>(row) + 0.5;
      centres.row(k++) << x + a * across + b * down, y + c * across + d * down;
    }
  }
  return centres;
}

Eigen::MatrixXf ZoneInputs::read(const CellSource::Window &window) {
  constexpr float kGap = std::numeric_limits<float>::quiet_NaN();
  const Index count = window.width * window.height;
  Indices outside;
  for (Index i = 0; i < count && !mGrid.mask.isNull(); ++i)
    if (const Index cell = flipped(mSource.cellOf(window, i));
        !mMask.contains(static_cast<int>(cell % mSource.columns), static_cast<int>(cell / mSource.columns)))
      outside.push_back(i);
  if (std::ssize(outside) == count) return Eigen::MatrixXf::Constant(count, mSource.bands(), kGap);

  std::vector<RasterSampler> handles;
  std::unique_lock lock(mMutex);
  if (mIdle.empty()) {
    for (const RasterSampler &raster : mRasters)
      handles.emplace_back(raster.reference(), mGrid.transformContext);
  } else {
    handles = std::move(mIdle.back());
    mIdle.pop_back();
  }
  lock.unlock();
  Eigen::MatrixXf values(count, mSource.bands());
  const QRect area(static_cast<int>(window.left), static_cast<int>(window.top),
                   static_cast<int>(window.width), static_cast<int>(window.height));
  for (Index first = 0; const RasterSampler &raster : handles) {
    auto own = values.middleCols(first, raster.bandCount());
    if (isSameCells(raster.geometry(), geometry())) {
      raster.readBands(area, own, mFeedback);
    } else {
      own = raster.sample(centresOf(window), geometry().crs, mFeedback).cast<float>();
      raster.release();
    }
    first += raster.bandCount();
  }
  values(outside, Eigen::all).setConstant(kGap);
  lock.lock();
  mIdle.push_back(std::move(handles));
  return values;
}

}  // namespace curvekrige
