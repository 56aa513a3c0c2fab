// From observed curves to a calibrated model: the engine's main entry.
//
// fitModel() first decides the traits of the data and their distribution (task.h). The options bring the
// budget. Both are passed down through five stages, each of which takes values and returns one:
//
//   1. screenData (screen.h) sets suspected faults aside, and chooses the scale and the covariates.
//   2. fillData (fill.h) fills the gaps, with their errors, and readies the covariables in the same way.
//   3. fitDrift (driftfit.h) lays out the drift and the neighbourhoods, and takes off the regression.
//   4. selectModel (selection.h) fits the candidates, and averages them.
//   5. calibrateModel (calibrate.h) matches the standard errors, the intervals and rain to held-out errors.
//
// Every choice is made by one score (validation/heldoutscore.h), on folds that lack data as a map's cells do
// (validation/cellfolds.h). If the model clears a suspect (suspects.h), the stages run again with it.
//
// Every held-out prediction comes from a HeldOutPredictor (heldout.h). A direction goes through the stages
// once for each of its two components (direction.h).
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

struct Problem;
struct Candidate;
struct Latent;

struct RankedCandidate {
  std::string description;
  double rmse = kNoData;  ///< At held-out stations, and a sample of the times of a long record
  double weight = 0;      ///< In the model
  /// The held-out CRPS in deviations of the data, by which candidates are ranked and weighed.
  double score = kNoData;
  bool leads = false;  ///< Whether it is the one that gives the variances
};

struct Fit {
  std::shared_ptr<const Model> model;
  std::vector<RankedCandidate> ranking;  ///< Best first
  double rmse = kNoData;  ///< Of the model, allowing for its having been chosen on those stations
  /// The method, basis and variograms of the leading candidate, which also gives the variances.
  Method method = Method::Trace;
  Smoother smoother;
  std::vector<Variogram> variograms;

  /// For cross-validation and diagnostics.
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const Candidate> lead;
  std::shared_ptr<const Candidate> joint;  ///< The best that cokriges, used or not; null if none does
  std::shared_ptr<const Fit> along;        ///< Of a direction's other component
  /// For a long record, the held-out prediction at the validation stations, before its refits.
  std::shared_ptr<const Latent> judged;
  Vector squaredErrors;  ///< By time, the sum of the squares of the held-out errors at those stations
};

/// Deterministic, whatever the number of threads. Logs what it chose, and throws InputError for unusable
/// data.
Fit fitModel(Observations observations, const FitOptions &options, Feedback &feedback);

}  // namespace curvekrige
