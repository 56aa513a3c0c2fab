// From observed curves to a calibrated model: the engine's main entry.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

struct Problem;
struct Candidate;
struct Latent;

struct RankedCandidate {
  std::string description;
  double rmse = kNoData;  ///< Leave-one-out, against observed values
  double weight = 0;      ///< In the model
};

struct Fit {
  std::shared_ptr<const Model> model;
  std::vector<RankedCandidate> ranking;  ///< Best first
  double rmse = kNoData;                 ///< Of the model, as in the ranking
  /// The method, basis and variograms of the weightiest candidate, which also gives the variances.
  Method method = Method::Trace;
  Smoother smoother;
  std::vector<Variogram> variograms;

  /// For cross-validation and diagnostics.
  std::shared_ptr<const Problem> problem;
  std::shared_ptr<const Candidate> lead;
  std::shared_ptr<const Candidate> joint;  ///< The best that cokriges, used or not; null if none does
  std::shared_ptr<const Fit> along;        ///< Of a direction's other component
  /// For a long record, the leave-one-out prediction at the problem's judges, before its refits.
  std::shared_ptr<const Latent> judged;
};

/// Deterministic, whatever the number of threads. Logs what it chose, and throws InputError for unusable
/// data.
Fit fitModel(Observations observations, const FitOptions &options, Feedback &feedback);

}  // namespace curvekrige
