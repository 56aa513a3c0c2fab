#include "processing/input/raster/stencil.h"

#include <array>
#include <cmath>

namespace curvekrige::input {
namespace {

/// Of the cells from one before the probe's to two after it.
using Weights = std::array<double, 4>;

Weights weightsAt(double t, Sampling sampling, bool isFirst, bool isLast) {
  if (sampling == Sampling::Bilinear) return {0, 1 - t, t, 0};
  Weights weights{((2 - t) * t - 1) * t / 2, ((3 * t - 5) * t * t + 2) / 2, ((4 - 3 * t) * t + 1) * t / 2,
                  (t - 1) * t * t / 2};
  if (isFirst) weights = {0, weights[1] + 2 * weights[0], weights[2] - weights[0], weights[3]};
  if (isLast) weights = {weights[0], weights[1] - weights[3], weights[2] + 2 * weights[3], 0};
  return weights;
}

struct Tap {
  QPoint cell;
  double weight = 0;
};

/// The cell's value, or the mean of the nearest ring of cells around it that has any.
template <typename ValueAt>
double filled(QPoint cell, const QRect &window, const ValueAt &valueAt) {
  for (int ring = 0; ring <= 2; ++ring) {
    const QRect around = QRect(cell, cell).adjusted(-ring, -ring, ring, ring) & window;
    double sum = 0, count = 0;
    for (int row = around.top(); row <= around.bottom(); ++row) {
      for (int column = around.left(); column <= around.right(); ++column) {
        const double value = valueAt({column, row});
        sum += std::isnan(value) ? 0 : value;
        count += !std::isnan(value);
      }
    }
    if (count > 0) return sum / count;
  }
  return kNoData;
}

}  // namespace

QRect Stencil::reach(const QRect &cells) const {
  const int margin = mSampling == Sampling::Cubic ? 3 : 0;
  const QRect wide = cells.adjusted(-margin, -margin, margin + 1, margin + 1);
  return wide & (mWraps ? QRect(wide.left(), 0, wide.width(), mSize.height()) : QRect({}, mSize));
}

void Stencil::apply(const Probe &probe, const QRect &window, const Eigen::Ref<const Matrix> &cells,
                    Eigen::Ref<Vector> values) const {
  const auto at = [&](QPoint cell) {
    return cells.col(Index{cell.y() - window.top()} * window.width() + cell.x() - window.left());
  };
  const auto own = at({probe.column + (probe.across >= 0.5), probe.row + (probe.down >= 0.5)});
  if (mSampling == Sampling::Nearest) {
    values = own;
    return;
  }
  const Weights across = weightsAt(probe.across, mSampling, !mWraps && probe.column == 0,
                                   !mWraps && probe.column + 2 >= mSize.width()),
                down = weightsAt(probe.down, mSampling, probe.row == 0, probe.row + 2 >= mSize.height());
  std::array<Tap, 16> taps;
  size_t count = 0;
  for (int j = 0; j < 4; ++j)
    for (int i = 0; i < 4; ++i)
      if (across[i] * down[j] != 0)
        taps[count++] = {{probe.column + i - 1, probe.row + j - 1}, across[i] * down[j]};
  // As differences from one cell, equal cells give exactly their value.
  values.setZero();
  for (size_t k = 0; k < count; ++k) values += taps[k].weight * (at(taps[k].cell) - own);
  values += own;

  for (Index slice = 0; slice < values.size(); ++slice) {
    double &value = values[slice];
    if (value >= 0 || std::isnan(own[slice])) continue;
    if (mSampling == Sampling::Bilinear) {
      if (std::isnan(value)) value = own[slice];
      continue;
    }
    const auto valueAt = [&](QPoint cell) { return at(cell)[slice]; };
    if (std::isnan(value)) {
      value = own[slice];
      for (size_t k = 0; k < count; ++k)
        value += taps[k].weight * (filled(taps[k].cell, window, valueAt) - own[slice]);
    }
    if (value < 0 && std::none_of(taps.begin(), taps.begin() + count,
                                  [&](const Tap &tap) { return valueAt(tap.cell) < 0; }))
      value = 0;
  }
}

}  // namespace curvekrige::input
