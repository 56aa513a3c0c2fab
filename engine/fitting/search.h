// Fitting the candidates that the options leave open, and scoring each on held-out stations.
#pragma once

#include "curvekrige/fitting/contest.h"
#include "curvekrige/validation/heldoutscore.h"

namespace curvekrige {

struct ScoredCandidate : Entry {
  Scorecard card;
  /// Its variograms have seen the stations that score it, which flatters a freer candidate more than the one
  /// that it extends. So its gain counts only beyond one standard error, and this is the sum of those.
  double doubt = 0;
};

/// The score at a problem's validation stations, with all that its candidates share in being scored.
struct CandidateScore : HeldOutScore {
  Indices slices;  ///< The problem's times that are scored
  Matrix observed;
  std::shared_ptr<const HeldOutPredictor> heldOut;
  Refits refits;
};

/// At a sample of a long record's times, or at all.
CandidateScore scoreFor(const Problem &problem, const Feedback &feedback, bool atAllTimes = false);

/// The plainest method settles the basis, and then the family. The freer methods use the winners. The first
/// of the result is the plainest.
std::vector<ScoredCandidate> searchCandidates(const Problem &problem, const CandidateScore &score,
                                              Feedback &feedback);

/// By cross-validation at the problem's validation stations, and the score's times.
ScoredCandidate scoreCandidate(const Problem &problem, const CandidateScore &score, Candidate candidate,
                               const Feedback &feedback);

struct WeightedErrors {
  Matrix errors;  ///< In the data's units, times the root of each station's weight; zero where not scored
  double rmse = kNoData;
};

/// Of a prediction at the validation stations, on the transformed scale. `observed` is the problem's scored
/// values, at the same times.
WeightedErrors errorsOf(const Problem &problem, Matrix predicted, const Matrix &observed);

}  // namespace curvekrige
