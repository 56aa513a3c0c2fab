// Distributions on a patch of cells in a long record, with standard errors that cost little.
//
// The variances of neighbouring cells rise and fall together along the curve. So they are computed at a
// sample of the slices, each cell's scaled to length 1. The cell that those chosen so far explain worst joins
// them, until each is explained but for kTolerance. Only the chosen cells are computed at all the slices, and
// the others are the same combinations of them as in the sample. That is an interpolative decomposition.
#pragma once

#include <optional>

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// Immutable and thread-safe.
class PatchPredictor {
public:
  /// Of a cell's variances, as a root mean square. Its standard errors are off by about half of this.
  static constexpr double kTolerance = 0.04;

  /// `whole` must outlive this.
  PatchPredictor(const std::shared_ptr<const Model> &model, const Predictor &whole, const Feedback &feedback);

  /// As Predictor::distribution() gives it for a map, with its errors.
  Distribution distribution(const Matrix &xy, const Covariates &covariates, const Feedback &feedback) const;

private:
  /// Empty where they cannot be had more cheaply than the exact ones.
  Matrix deviations(const Matrix &xy, const Covariates &covariates, const Feedback &feedback) const;

  const Predictor &mWhole;
  Indices mSample;
  std::optional<Predictor> mSampled;  // unset for a model that gains nothing
};

}  // namespace curvekrige
