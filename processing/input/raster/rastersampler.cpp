#include "processing/input/raster/rastersampler.h"

#include <cmath>

#include "processing/input/data/reproject.h"
#include "processing/input/raster/cube.h"

namespace curvekrige {

using namespace input;

namespace {

/// A window holds at most this many cells for each of its probes.
constexpr Index kCellsAProbe = 256;

/// Rounding must not draw a neighbour, which may be no-data, into a value at a cell's centre.
double snapped(double position) {
  return std::abs(position - std::round(position)) < 1e-7 ? std::round(position) : position;
}

Index areaOf(const QRect &window) { return Index{window.width()} * window.height(); }

QRect cellsOf(std::span<const Probe> probes) {
  const auto [left, right] = std::ranges::minmax(probes, {}, &Probe::column);
  const auto [top, bottom] = std::ranges::minmax(probes, {}, &Probe::row);
  return {QPoint(left.column, top.row), QPoint(right.column, bottom.row)};
}

struct Group {
  std::span<Probe> probes;
  QRect window;
};

/// Halves the probes while their window has more than `most` cells, or is mostly unused.
void addGroups(std::span<Probe> probes, const Stencil &stencil, Index most, std::vector<Group> &groups) {
  const QRect cells = cellsOf(probes), window = stencil.reach(cells);
  if (areaOf(cells) == 1 || areaOf(window) <= std::min(most, kCellsAProbe * std::ssize(probes)))
    return groups.push_back({probes, window});
  const size_t half = probes.size() / 2;
  // Strips of rows first, as most files store them.
  const bool isFlat = cells.width() > 4 * cells.height() || cells.height() == 1;
  std::ranges::nth_element(probes, probes.begin() + static_cast<ptrdiff_t>(half), {},
                           isFlat ? &Probe::column : &Probe::row);
  addGroups(probes.first(half), stencil, most, groups);
  addGroups(probes.subspan(half), stencil, most, groups);
}

/// Reads the groups' windows together, for as many slices at a time as fit. `values` has a column per point.
void sampleTogether(RasterSeries &series, const BandWeights &weights, std::span<const Group> groups,
                    const Stencil &stencil, Matrix &values, const Feedback &feedback) {
  std::vector<QRect> windows;
  Index area = 0;
  for (const Group &group : groups) area += areaOf(windows.emplace_back(group.window));
  for (Index first = 0, step = std::max<Index>(1, kValuesAStep / area); first < values.rows();
       first += step) {
    const Index count = std::min(step, values.rows() - first);
    const Matrix cells = series.pool(windows, std::span(weights).subspan(first, count), feedback);
    for (Index start = 0; const Group &group : groups) {
      for (const Probe &probe : group.probes)
        stencil.apply(probe, group.window, cells.middleCols(start, areaOf(group.window)),
                      values.col(probe.point).segment(first, count));
      start += areaOf(group.window);
    }
  }
}

}  // namespace

RasterSampler::RasterSampler(const RasterReference &reference, const TransformContext &context)
    : mSeries(std::make_shared<RasterSeries>(reference)), mContext(context) {
  BandWeights each;
  for (Index band = 0; band < bandCount(); ++band) each.push_back({{band}});
  mWeights = std::make_shared<BandWeights>(std::move(each));
}

const RasterReference &RasterSampler::reference() const { return mSeries->reference(); }
const RasterGeometry &RasterSampler::geometry() const { return mSeries->geometry(); }
Index RasterSampler::bandCount() const { return mSeries->bandCount(); }
const std::optional<BandTimes> &RasterSampler::times() const { return mSeries->times(); }
const QMap<double, QString> &RasterSampler::classNames() const { return mSeries->classNames(); }
bool RasterSampler::hasPalette() const { return mSeries->hasPalette(); }
bool RasterSampler::isGlobal() const { return mSeries->isGlobal(); }
void RasterSampler::release() const { mSeries->release(); }
Stencil RasterSampler::stencil() const { return {mSampling, geometry().size, mSeries->isGlobal()}; }

RasterSampler RasterSampler::with(BandWeights weights, Sampling sampling) const {
  RasterSampler copy = *this;
  copy.mWeights = std::make_shared<BandWeights>(std::move(weights));
  copy.mSampling = sampling;
  copy.mCube.reset();
  return copy;
}

std::vector<Probe> RasterSampler::locate(const Matrix &xy, const Crs &crs) const {
  const RasterGeometry &grid = geometry();
  const Matrix places = reproject(xy, crs, grid.crs, mContext);
  const auto &[west, a, b, north, c, d] = grid.transform;
  const double columns = grid.size.width(), rows = grid.size.height(), determinant = a * d - b * c;
  const bool isGeographic = (grid.crs.isValid() ? grid.crs : crs).isGeographic(),
             isGlobal = mSeries->isGlobal();
  // A global raster's columns are counted on from the first point, or the cube, so that near points stay
  // near.
  std::optional<double> anchor = mCube ? std::optional<double>(mCube->window().center().x()) : std::nullopt;
  std::vector<Probe> probes;
  for (Index i = 0; i < places.rows(); ++i) {
    for (const double turn : {0.0, 360.0, -360.0}) {
      const double x = places(i, 0) + turn - west, y = places(i, 1) - north;
      double column = snapped((d * x - b * y) / determinant), row = snapped((a * y - c * x) / determinant);
      if ((turn != 0 && !isGeographic) ||
          !(row >= 0 && row <= rows &&
            (isGlobal ? std::abs(column) < 4 * columns : column >= 0 && column <= columns)))
        continue;
      column = isGlobal ? snapped(column - 0.5) : std::clamp(snapped(column - 0.5), 0.0, columns - 1);
      row = std::clamp(snapped(row - 0.5), 0.0, rows - 1);
      const double left = std::floor(column), top = std::floor(row);
      if (!anchor) anchor = left;
      const double shift = isGlobal ? columns * std::round((left - *anchor) / columns) : 0;
      probes.push_back({static_cast<int>(left - shift), static_cast<int>(top), column - left, row - top, i});
      break;
    }
  }
  return probes;
}

QSize RasterSampler::cellsSpanned(const Matrix &xy, const Crs &crs) const {
  const std::vector<Probe> probes = locate(xy, crs);
  return probes.empty() ? QSize(0, 0) : cellsOf(probes).size();
}

Matrix RasterSampler::cellPositions(const Matrix &xy, const Crs &crs) const {
  Matrix positions = Matrix::Constant(xy.rows(), 2, kNoData);
  for (const Probe &probe : locate(xy, crs))
    positions.row(probe.point) << probe.column + probe.across, probe.row + probe.down;
  return positions;
}

Vector RasterSampler::cells(std::span<const QRect> windows, const Feedback &feedback) const {
  return mSeries->pool(windows, BandWeights{{{0}}}, feedback).transpose();
}

QSize RasterSampler::blockSize() const { return mSeries->blockSize(); }

void RasterSampler::readBands(const QRect &window, const Eigen::Ref<Eigen::MatrixXf> &values,
                              const Feedback &feedback) const {
  mSeries->readBands(window, values, feedback);
}

void RasterSampler::expect(const Matrix &xy, const Crs &crs, double count, Feedback &feedback) {
  mCube.reset();
  const std::vector<Probe> probes = locate(xy, crs);
  if (bandCount() == 1 || probes.empty()) return;
  // The points are a sample, and others may lie a little beyond them.
  const QRect cells = cellsOf(probes);
  const int margin = 1 + std::max(cells.width(), cells.height()) / 50;
  const QRect window = stencil().reach(cells.adjusted(-margin, -margin, margin, margin));
  if (static_cast<double>(areaOf(window)) <= kCellsAProbe * count)
    mCube = std::make_shared<Cube>(*mSeries, window, *mWeights, feedback);
}

Matrix RasterSampler::sample(const Matrix &xy, const Crs &crs, const Feedback &feedback) const {
  std::vector<Probe> probes = locate(xy, crs);
  const Stencil stencil = this->stencil();
  Matrix values = Matrix::Constant(std::ssize(*mWeights), xy.rows(), kNoData);
  const auto direct = std::partition(probes.begin(), probes.end(), [&](const Probe &probe) {
    return mCube && mCube->window().contains(stencil.reach({probe.column, probe.row, 1, 1}));
  });
  std::vector<Group> groups;
  if (direct != probes.begin())
    addGroups({probes.begin(), direct}, stencil, kValuesAStep / 2 / values.rows(), groups);
  for (const Group &group : std::exchange(groups, {})) {
    const Matrix cells = mCube->read(group.window);
    for (const Probe &probe : group.probes)
      stencil.apply(probe, group.window, cells, values.col(probe.point));
  }
  if (direct != probes.end()) addGroups({direct, probes.end()}, stencil, kValuesAStep / 2, groups);
  for (size_t first = 0, end = 0; first < groups.size(); first = end) {
    for (Index area = 0; end < groups.size() && area < kValuesAStep / 2; ++end)
      area += areaOf(groups[end].window);
    sampleTogether(*mSeries, *mWeights, std::span(groups).subspan(first, end - first), stencil, values,
                   feedback);
  }
  return values.transpose();
}

}  // namespace curvekrige
