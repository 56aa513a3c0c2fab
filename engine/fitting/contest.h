// The released names of the search among candidates (search.h) and of its held-out predictions (heldout.h).
//
// An entry is a scored candidate, the judges are the validation stations, and the contest is the search among
// candidates.
#pragma once

#include "curvekrige/fitting/averaging.h"
#include "curvekrige/fitting/candidate.h"
#include "curvekrige/fitting/plans.h"

namespace curvekrige {

struct Entry {
  Candidate candidate;
  Plan plan;
  Matrix errors;  ///< Held out at the problem's judges, in the data's units; zero where not scored
  double rmse = 0;
  double meanVariance = 0;  ///< The trace variance that it expects at the held-out stations
  std::vector<std::string> warnings;
  bool isEligible = true;  ///< False for the basis that lost, which is ranked but not used

  Contender contender() const { return {&errors, plan.handicap, std::ssize(candidate.blocks)}; }
};

/// The plainest method settles the basis, and then the family. The freer methods use the winners. The first
/// entry is the plainest.
std::vector<Entry> holdContest(const Problem &problem, Feedback &feedback);

Entry judge(const Problem &problem, Candidate candidate, const Feedback &feedback);

/// A model's held-out prediction at the problem's judges.
Latent predictJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback);
/// The same before the problem's refits.
Latent krigeJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback);

/// Sets an entry's errors and RMSE from such a prediction.
void scoreJudges(const Problem &problem, Matrix latentValues, Entry &entry);

}  // namespace curvekrige
