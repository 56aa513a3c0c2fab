// Transforms of the values, and bounds on predictions.
//
// For a normal variable of mean m and deviation s on the transformed scale, the deviation in the data's units
// is exp(m + s²/2) sqrt(exp(s²) - 1) under the logarithm, and s sqrt(4 m² + 2 s²) under the square root.
// These are the moments of the lognormal and the non-central chi-squared distribution.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// Models work on forward(value). A prediction comes back as the median, in the data's units.
struct Transform {
  /// Saved models store these numbers.
  enum class Kind { None = 0, Log = 1, Sqrt = 2 };

  Kind kind = Kind::None;
  double shift = 0;  ///< Added before the logarithm
  double minimum = -kInfinity, maximum = kInfinity;

  /// Checks that the values suit the transform, and sets the shift if they hold zeros.
  Transform fittedTo(const Matrix &values, Feedback &feedback) const;
  Matrix forward(const Matrix &values) const;
  /// Back to the data's units, in place. Returns the number of values that met a bound.
  Index backward(MatrixRef values) const;
  /// The standard deviation in the data's units of a normal variable on the transformed scale.
  Matrix deviation(const Matrix &means, const Matrix &deviations) const;
};

}  // namespace curvekrige
