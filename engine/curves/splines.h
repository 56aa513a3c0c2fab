// B-splines on equally spaced knots, and the P-spline penalty.
//
// A P-spline adds lambda times the sum over k of (a[k] - 2 a[k+1] + a[k+2])² to the squared residuals, where
// a are the coefficients (Eilers and Marx 1996, Statistical Science 11, 89-121).
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// `size` splines whose knots run on beyond `first` and `last` at the same spacing.
struct Splines {
  double first = 0, last = 1;
  Index size = 4;
  int order = 4;

  static constexpr int kHighestOrder = 8;

  /// A row per x and a column per spline. Beyond the ends each spline goes on as a straight line.
  Matrix design(const ConstMatrixRef &x, int derivative = 0) const;
};

/// D'D, where D takes the second differences of `size` coefficients.
Matrix differencePenalty(Index size);

}  // namespace curvekrige
