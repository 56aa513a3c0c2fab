// A raster's value at a point, from the cells around it.
//
// Cubic convolution (Keys 1981, with a = -1/2) weighs the four cells around a fraction t of the way from the
// second to the third by
//   (-t³ + 2t² - t) / 2,  (3t³ - 5t² + 2) / 2,  (-3t³ + 4t² + t) / 2,  (t³ - t²) / 2,
// along rows and then columns. It passes through the cells' centres, and its slope is continuous. A cell
// beyond the raster's edge lies on the line through the last two, so a plane is kept exactly.
#pragma once

#include <QRect>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Saved models store these numbers.
enum class Sampling {
  Bilinear = 0,  ///< Beside no-data, the value of the cell that holds the point
  Cubic = 1,     ///< No-data counts as the mean of its neighbours. Never negative among cells that are not
  Nearest = 2,
};

namespace input {

/// A point, by the cell whose centre is the last before it, and the fractions of a cell beyond that centre.
struct Probe {
  int column = 0, row = 0;
  double across = 0, down = 0;
  Index point = 0;
};

class Stencil {
public:
  /// The columns of a raster that `wraps` go on past its sides.
  Stencil(Sampling sampling, QSize size, bool wraps) : mSampling(sampling), mSize(size), mWraps(wraps) {}

  /// The cells that probes within `cells` may use.
  QRect reach(const QRect &cells) const;
  /// `cells` has a row per slice, and a column for each cell of `window`, which holds the probe's reach.
  void apply(const Probe &probe, const QRect &window, const Eigen::Ref<const Matrix> &cells,
             Eigen::Ref<Vector> values) const;

private:
  Sampling mSampling;
  QSize mSize;
  bool mWraps;
};

}  // namespace input
}  // namespace curvekrige
