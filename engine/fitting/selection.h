// The fourth stage of a fit: the candidates are ranked and averaged by their held-out score.
#pragma once

#include "curvekrige/fitting/candidate.h"
#include "curvekrige/fitting/fit.h"

namespace curvekrige {

struct Selection {
  Model model;                                   ///< The weighted sum of the candidates, not yet calibrated
  std::vector<RankedCandidate> ranking;          ///< Best first
  std::shared_ptr<const Candidate> lead, joint;  ///< As in Fit
  std::shared_ptr<const HeldOutPredictor> heldOut;  ///< That scored them
};

/// Searches the candidates (search.h) and weighs them (averaging.h). The model without spatial structure is
/// one of them, and gets all the weight if their average gains nothing over it.
Selection selectModel(const Problem &problem, Feedback &feedback);

/// Logs the ranking, and what the fit uses.
void logSelection(const Fit &fit, Feedback &feedback);

}  // namespace curvekrige
