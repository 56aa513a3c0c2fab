// What a curve's summary adds to curves/summary.h.
//
// The slope of the least-squares line through n values has the variance s² / sum of (t - mean t)², with s²
// the residuals' variance. Residuals with the correlation r from one to the next count as n (1 - r) / (1 + r)
// values (Santer et al. 2000, Journal of Geophysical Research 105, 7337-7356).
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// The weights whose sum with a curve's values is that slope; 0 for a single time.
Vector slopeWeights(const Vector &times);

/// A row for each row of `values`: the slope, and its standard error from the scatter about the line. kNoData
/// for fewer than two times, and three.
Matrix linearTrends(const Matrix &values, const Vector &times);

/// The first and the last time at which each row is above the threshold; kNoData if it never is.
Matrix timesAbove(const Matrix &values, const Vector &times, double threshold);

}  // namespace curvekrige
