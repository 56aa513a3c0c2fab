#include "curvekrige/fitting/contest.h"

#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/search.h"

namespace curvekrige {

std::vector<Entry> holdContest(const Problem &problem, Feedback &feedback) {
  const std::vector<ScoredCandidate> tried =
      searchCandidates(problem, scoreFor(problem, feedback, true), feedback);
  return {tried.begin(), tried.end()};
}

Entry judge(const Problem &problem, Candidate candidate, const Feedback &feedback) {
  ScoredCandidate scored =
      scoreCandidate(problem, scoreFor(problem, feedback, true), std::move(candidate), feedback);
  return std::move(static_cast<Entry &>(scored));
}

Latent predictJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback) {
  return HeldOutPredictor(problem, feedback).predict(std::move(model), feedback);
}

Latent krigeJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback) {
  Latent beforeRefits;
  HeldOutPredictor(problem, feedback).predict(std::move(model), feedback, &beforeRefits);
  return beforeRefits;
}

void scoreJudges(const Problem &problem, Matrix latentValues, Entry &entry) {
  WeightedErrors found = errorsOf(problem, std::move(latentValues), scoredValues(problem));
  entry.errors = std::move(found.errors);
  entry.rmse = found.rmse;
}

}  // namespace curvekrige
