#include "processing/input/raster/rastersampler.h"

#include <qgsrasterlayer.h>

#include <cmath>
#include <mutex>

#include "processing/input/data/reproject.h"
#include "processing/input/raster/bandtimes.h"
#include "processing/input/raster/cells.h"

namespace curvekrige {

using namespace input;

namespace {

/// The most values, over all bands, that one window holds.
constexpr Index kWindowValues = 1 << 21;

/// A point's position in cells from the centre of the first, and its row in the result.
struct Probe {
  double column, row;
  Index point;
};

/// Rounding must not draw a neighbour, which may be no-data, into a value at a cell's centre.
double snapped(double position) {
  return std::abs(position - std::round(position)) < 1e-7 ? std::round(position) : position;
}

void interpolate(const Probe &probe, const QRect &window, const Matrix &cells, Matrix &values) {
  const double x = probe.column - window.left(), y = probe.row - window.top();
  const auto cell = [&](double column, double row) {
    return static_cast<Index>(row) * window.width() + static_cast<Index>(column);
  };
  const double left = std::floor(x), right = std::ceil(x), top = std::floor(y), bottom = std::ceil(y);
  const double across = x - left, down = y - top;
  for (Index band = 0; band < cells.cols(); ++band) {
    const auto along = [&](double row) {
      const double first = cells(cell(left, row), band);
      return first + across * (cells(cell(right, row), band) - first);
    };
    const double value = along(top) + down * (along(bottom) - along(top));
    values(probe.point, band) = std::isnan(value) ? cells(cell(std::round(x), std::round(y)), band) : value;
  }
}

/// Reads the window around the probes, or halves them while it is too large or mostly unused.
void sampleProbes(RasterCells &raster, std::mutex &mutex, std::span<Probe> probes, Matrix &values) {
  const auto [left, right] = std::ranges::minmax(probes, {}, &Probe::column);
  const auto [top, bottom] = std::ranges::minmax(probes, {}, &Probe::row);
  const QRect window(
      QPoint(static_cast<int>(left.column), static_cast<int>(top.row)),
      QPoint(static_cast<int>(std::ceil(right.column)), static_cast<int>(std::ceil(bottom.row))));
  const Index area = static_cast<Index>(window.width()) * window.height();
  if (probes.size() > 1 && (area * values.cols() > kWindowValues || area > 256 * std::ssize(probes))) {
    const size_t half = probes.size() / 2;
    // Strips of rows first, as most files store them.
    const bool isFlat = window.width() > 4 * window.height();
    std::ranges::nth_element(probes, probes.begin() + static_cast<ptrdiff_t>(half), {},
                             isFlat ? &Probe::column : &Probe::row);
    sampleProbes(raster, mutex, probes.first(half), values);
    sampleProbes(raster, mutex, probes.subspan(half), values);
    return;
  }
  std::unique_lock lock(mutex);
  const Matrix cells = raster.read(window);
  lock.unlock();
  for (const Probe &probe : probes) interpolate(probe, window, cells, values);
}

}  // namespace

struct RasterSampler::Source {
  QString name;
  QgsCoordinateReferenceSystem crs;
  QgsCoordinateTransformContext context;
  std::optional<Slices> slices;
  RasterCells cells;
  std::mutex mutex;
};

RasterSampler::RasterSampler(const QgsRasterLayer &layer, const QgsCoordinateTransformContext &context)
    : mSource(new Source{layer.name(), layer.crs(), context, bandTimes(layer), RasterCells(layer)}) {}

QString RasterSampler::name() const { return mSource->name; }
int RasterSampler::bandCount() const { return mSource->cells.bandCount(); }
QgsCoordinateReferenceSystem RasterSampler::crs() const { return mSource->crs; }
QgsRectangle RasterSampler::extent() const { return mSource->cells.extent(); }
QSize RasterSampler::size() const { return mSource->cells.size(); }
std::optional<Slices> RasterSampler::slices() const { return mSource->slices; }

Matrix RasterSampler::sample(const Matrix &xy, const QgsCoordinateReferenceSystem &crs) const {
  const Matrix places = reproject(xy, crs, mSource->crs, mSource->context);
  const QgsRectangle extent = mSource->cells.extent();
  const double columns = mSource->cells.size().width(), rows = mSource->cells.size().height();
  const bool wraps = mSource->crs.isGeographic();
  std::vector<Probe> probes;
  for (Index i = 0; i < places.rows(); ++i) {
    double east = places(i, 0) - extent.xMinimum();
    if (wraps && (east < -1e-9 || east > extent.width() + 1e-9)) east -= 360 * std::floor(east / 360);
    const double column = snapped(east / extent.width() * columns),
                 row = snapped((extent.yMaximum() - places(i, 1)) / extent.height() * rows);
    if (!(column >= 0 && column <= columns && row >= 0 && row <= rows)) continue;
    probes.push_back({std::clamp(snapped(column - 0.5), 0.0, columns - 1),
                      std::clamp(snapped(row - 0.5), 0.0, rows - 1), i});
  }
  Matrix values = Matrix::Constant(xy.rows(), bandCount(), kNoData);
  if (!probes.empty()) sampleProbes(mSource->cells, mSource->mutex, probes, values);
  return values;
}

}  // namespace curvekrige
