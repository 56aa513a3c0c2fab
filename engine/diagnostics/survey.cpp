#include "curvekrige/diagnostics/survey.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/variogram/leastsquares.h"

namespace curvekrige {
namespace {

std::vector<Family> familiesToFit(const VariogramOptions &options) {
  if (options.family) return {*options.family};
  std::vector<Family> all(kFamilyCount);
  for (int k = 0; k < kFamilyCount; ++k) all[k] = static_cast<Family>(k);
  return all;
}

}  // namespace

VariogramSurvey surveyVariograms(Observations observations, FitOptions options, Index components,
                                 Feedback &feedback) {
  Phase preparing(feedback, 0, 0.2), binning(feedback, 0.2, 0.3), ranking(feedback, 0.3, 0.85),
      splitting(feedback, 0.85, 1);
  options.given.clear();
  options.robust = false;  // a survey shows the data as they are
  options.components.reset();
  const Problem problem(std::move(observations), options, preparing);
  if (!problem.fitter)
    throw InputError("All the stations have the same curve, so there is no variogram to fit. Check FIELDS.");
  VariogramSurvey survey{options.smoothing.isSpecified()
                             ? chooseSmoother(problem.times(), problem.observedResiduals(), problem.residuals,
                                              options.smoothing, preparing, problem.budget())
                             : Smoother::none(problem.times())};
  survey.diameter = problem.network().diameter();
  const auto curves = std::make_shared<Representation>(problem, survey.smoother);
  survey.empirical = problem.fitter->empirical(survey.smoother.basis->toOrthonormal(*curves->anomalies),
                                               options.variogram, binning);
  if (survey.empirical.lags.empty())
    throw InputError("No two stations lie within MAX_DISTANCE of each other. Raise it, or leave it unset.");

  const std::vector<Family> families = familiesToFit(options.variogram);
  std::vector<std::optional<RankedVariogram>> fits(families.size());
  std::vector<std::string> failures(families.size());
  const CandidateScore score = scoreFor(problem, feedback, true);
  parallelFor(std::ssize(families), ranking, [&](Index k) {
    VariogramOptions one = options.variogram;
    one.family = families[k];
    Quiet quiet(feedback);
    try {
      const ScoredCandidate scored = scoreCandidate(
          problem, score,
          CandidateBuilder(problem, curves, one, families.size() > 1 ? quiet : feedback).trace(), quiet);
      const Variogram &fitted = scored.candidate.variograms[0];
      fits[k] = {families[k], fitted, squaredError(survey.empirical, fitted, LagWeights::Equal), scored.rmse};
    } catch (const InputError &error) {
      failures[k] = error.what();
    }
  });
  for (const auto &fit : fits)
    if (fit) survey.ranking.push_back(*fit);
  if (survey.ranking.empty()) throw InputError(failures[0]);
  std::ranges::stable_sort(survey.ranking, {}, &RankedVariogram::rmse);

  if (components > 0) {
    const Candidate scores =
        CandidateBuilder(problem, curves, options.variogram, splitting).scores(components, 1);
    survey.components = variogramViews(problem, scores, splitting);
  }
  return survey;
}

}  // namespace curvekrige
