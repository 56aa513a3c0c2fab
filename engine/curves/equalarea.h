// The smoothest profile that has each horizon's mean.
//
// Of all f with the mean y_k over horizon k, it has the least integral of f'². It is quadratic within a
// horizon, straight across a gap, and level at both ends (Bishop, McBratney and Laslett 1999, Geoderma 91,
// 27-45, with no smoothing). For the thicknesses d_k and the gaps g_k below them, its slopes b_k between the
// horizons solve
//
//   b_(k-1) d_k / 6 + b_k (d_k / 3 + g_k + d_(k+1) / 3) + b_(k+1) d_(k+1) / 6 = y_(k+1) - y_k.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct Horizon {
  double top = 0, bottom = 0, mean = 0;
};

class EqualAreaSpline {
public:
  /// Throws InputError unless the horizons are in order, have a thickness and do not overlap. With
  /// `isNeverNegative`, a dip below zero is cut off, and the rest of its horizon shrinks to keep the mean.
  EqualAreaSpline(std::vector<Horizon> horizons, bool isNeverNegative);

  /// kNoData above the first horizon and below the last.
  double operator()(double depth) const;

private:
  double within(size_t horizon, double depth) const;

  std::vector<Horizon> mHorizons;
  std::vector<double> mSlopes;   ///< At each horizon's top, and at the last one's bottom
  std::vector<double> mFactors;  ///< By horizon
  double mFloor;
};

}  // namespace curvekrige
