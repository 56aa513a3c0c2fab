// Cross-validation of a fitted model, against observed values only.
#pragma once

#include "curvekrige/fitting/fit.h"
#include "curvekrige/validation/folds.h"
#include "curvekrige/validation/scores.h"

namespace curvekrige {

struct ValidationOptions {
  FoldOptions folds;
  /// Repeats everything in each fold: gap filling, the choice of model, its fit and its calibration. Without
  /// it they are kept, and the errors come in closed form from the one factorisation.
  bool refit = false;
  double confidence = 0.9;
};

struct Validation {
  Matrix errors;  ///< Predicted less observed, stations by times; kNoData at gaps
  std::vector<Scores> stations;
  Scores pooled;
};

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback);

/// For a model alone, as read from a file. Nothing is refitted, not even a spline or time-varying drift.
Validation crossValidate(const std::shared_ptr<const Model> &model, const Matrix &observed,
                         const ValidationOptions &options, Feedback &feedback);

}  // namespace curvekrige
