// Recursions along the curve, for several series side by side, so that no step waits for the one before.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

inline constexpr int kLanes = 8;

/// A row per series and a column per time.
using Lanes = Eigen::Matrix<double, kLanes, Eigen::Dynamic>;
using LanesRef = Eigen::Map<Lanes>;

inline LanesRef refOf(Lanes &lanes) { return {lanes.data(), kLanes, lanes.cols()}; }

/// series = coefficients shapes', where `shapes` has a row per time.
void setToCurves(LanesRef series, const Lanes &coefficients, const Matrix &shapes);
/// series shapes
Lanes sumsAlong(const LanesRef &series, const Matrix &shapes);

/// Replaces each value by its standardised error of forecast, or applies the transpose of that map. A time's
/// `steps` are the error's factor, and the shares of the forecast and of the value in the next forecast.
void whitenLanes(LanesRef series, const Eigen::Matrix3Xd &steps);
void whitenLanesTransposed(LanesRef series, const Eigen::Matrix3Xd &steps);

/// The covariance C of a Markov process, without its noise, given noisy observations of it. Given those it is
/// a Markov chain again: backwards, x(t) is J(t) x(t + 1) plus an error of variance s(t).
class Bridges {
public:
  /// `precisions` are those of the observations, and 0 at gaps.
  Bridges(const Vector &decays, double variance, Lanes precisions);

  /// series = C series
  void apply(Lanes &series) const;
  /// C's diagonal.
  Lanes variances() const;

private:
  Lanes mGains, mVariances;
};

}  // namespace curvekrige
