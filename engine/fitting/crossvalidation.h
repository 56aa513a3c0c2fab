// Cross-validation of a fitted model, against observed values only.
//
// Let P be the stations' block of the inverse of the kriging matrix, and z the data. Held out together, the
// stations I have the errors P_II^-1 (P z)_I, with the covariance P_II^-1 (Dubrule 1983, Mathematical Geology
// 15, 687-699). With neighbourhoods, each station is kriged from its neighbours outside its fold.
//
// The model was chosen on the same stations, which flatters it. So the errors, their scores and their
// standard errors are all multiplied by the root of Calibration::allowance, unless each fold gets a fit of
// its own.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/fitting/fit.h"
#include "curvekrige/validation/folds.h"
#include "curvekrige/validation/scores.h"

namespace curvekrige {

struct ValidationOptions {
  FoldOptions folds;
  /// Repeats everything in each fold: gap filling, the choice of model, its fit and its calibration. Without
  /// it the model is kept, and the errors come in closed form from the one factorisation. Gaps are filled
  /// again without the held-out stations either way.
  bool refit = false;
  double confidence = 0.9;
  bool keepsMoments = false;  ///< Fills Validation::means and deviations
  /// Without `refit`: those to score, which are then the rows of the result. Empty for all.
  Indices stations;
  Indices unscoredTimes;  ///< Their values are used, but not scored
  /// What a held-out station has in place of its own covariates, with a row for every station: kriged ones,
  /// say, where new places have no better.
  std::optional<Covariates> covariates;
};

struct Validation {
  /// Predicted less observed, stations by times; kNoData at gaps, faulty values and unsupported times.
  Matrix errors;
  std::vector<Scores> stations;
  Scores pooled;             ///< Without the faulty stations
  Matrix confidences;        ///< Like `errors`: the least confidence whose interval holds the value
  Matrix wetProbabilities;   ///< Like `errors`, for rain; else empty
  Matrix means, deviations;  ///< Of the predictions, stations by times; empty unless asked for
};

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback);

/// For a model alone, as read from a file. Its gaps are filled again without each fold, but a spline or
/// time-varying drift is kept.
Validation crossValidate(const std::shared_ptr<const Model> &model, const Matrix &observed,
                         const ValidationOptions &options, Feedback &feedback);

}  // namespace curvekrige
