// A few numbers for each curve.
#pragma once

#include <optional>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// A row for each row of `values`: the mean, minimum, maximum, the time of the minimum and of the maximum,
/// and with a threshold the time above it. A slice stands for the span halfway to the slices beside it, and
/// an end slice for a whole step, so twelve months above the threshold count as 12.
Matrix summariseCurves(const Matrix &values, const Vector &times, std::optional<double> threshold);

}  // namespace curvekrige
