// Fits that a minority of wild values cannot move.
#pragma once

#include "curvekrige/robust/medians.h"

namespace curvekrige {

/// value = the station's level + the time's effect + anomaly, by medians of stations and of times in turn
/// (Tukey 1977, Exploratory Data Analysis, chapters 10 and 11).
struct MedianPolish {
  /// `values` is stations by times, with kNoData at gaps.
  explicit MedianPolish(const Matrix &values);

  Vector levels;
  Matrix anomalies;  ///< Times by stations
};

/// Least squares on a constant and some covariates, reweighted with Huber's function and then Tukey's
/// biweight (Maronna, Martin and Yohai 2006, Robust Statistics, chapter 4).
///
/// The slopes of the standardised covariates bear a ridge, so there may be more of them than values. It is
/// the one under which the weighted values are best predicted when each is left out in turn. With h the
/// diagonal of the hat matrix, that error is the residual over 1 - h.
struct RobustRegression {
  RobustRegression(const Matrix &covariates, const Vector &values);

  Vector fitted;     ///< Each without its own value
  Vector leverages;  ///< The variance of each fitted value, in variances of a residual
};

}  // namespace curvekrige
