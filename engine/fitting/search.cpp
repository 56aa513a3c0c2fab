#include "curvekrige/fitting/search.h"

#include <span>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/errorquantiles.h"

namespace curvekrige {
namespace {

// Round choices, as each component is one more system to solve.
constexpr Index kComponentsWhenAsked = 5, kComponentsUnasked = 3;

// Keeps warnings back until it is known whether the candidate is used.
class HeldWarnings : public Quiet {
public:
  using Quiet::Quiet;
  void warn(const std::string &message) override { messages.push_back(message); }
  std::vector<std::string> messages;
};

// The candidate's plan, with the covariates' part of its fit as the start of later ones.
Plan refined(const ScoredCandidate &scored) {
  Plan plan = scored.plan;
  if (plan.method != Method::Trace || plan.cokriging || scored.candidate.variograms[0].structures.empty())
    return plan;
  const Structure &fitted = scored.candidate.variograms[0].structures[0];
  for (CovariateUse &use : plan.variogram.covariates) {
    use.inDistance = fitted.reads(use.column);
    if (use.inDistance) use.start = use.deviation * fitted.scale / fitted.covariateScales[use.column];
  }
  return plan;
}

Candidate build(const Plan &plan, const CandidateBuilder &builder, Index components) {
  if (plan.cokriging && plan.method != Method::Trace && plan.method != Method::Scores)
    throw InputError("Cokriging takes METHOD=trace or METHOD=scores.");
  if (plan.cokriging)
    return plan.method == Method::Trace ? builder.traceCokriging() : builder.scoreCokriging();
  if (plan.method == Method::Scores) return builder.scores(components);
  if (plan.method == Method::Lambda) return builder.lambda(components);
  return plan.method == Method::Pointwise ? builder.pointwise() : builder.trace();
}

// Held-out stations cannot show the loss of one value, such as a well's first detection. So this asks whether
// one is moved further than normal noise would move any, in 99 records of 100.
bool erasesAValue(const Smoother &smoother, const Problem &problem) {
  const Matrix removed = problem.observedResiduals() - smoother.apply(problem.residuals).at(problem.times());
  const auto count = static_cast<double>(removed.array().isFinite().count());
  return (removed.array().abs() > -normalQuantile(0.005 / count) * rootMeanSquare(removed)).any();
}

}  // namespace

WeightedErrors errorsOf(const Problem &problem, Matrix predicted, const Matrix &observed) {
  problem.baseModel().transform.backward(predicted);
  const Matrix errors = problem.scoreWeights.cwiseSqrt().asDiagonal() * (predicted - observed);
  WeightedErrors result{errors.array().isNaN().select(0, errors)};
  const double count =
      problem.scoreWeights.dot((!errors.array().isNaN()).cast<double>().rowwise().sum().matrix());
  if (count > 0) result.rmse = result.errors.norm() / std::sqrt(count);
  return result;
}

CandidateScore scoreFor(const Problem &problem, const Feedback &feedback, bool atAllTimes) {
  Indices labels = problem.validationStations();
  for (Index &label : labels) label = problem.leaveOneOut[0][label];
  const Budget &budget = atAllTimes ? exactBudget() : problem.budget();
  Indices times = sampleIndices(problem.times().size(),
                                budget.scoredTimes.forItemsOf(std::max<Index>(1, std::ssize(labels))));
  Matrix observed = scoredAt(problem, times);
  CandidateScore score{
      {observed, labels, problem.scoreWeights, problem.baseModel().transform, exactBudget()}};
  score.heldOut = std::make_shared<HeldOutPredictor>(problem, feedback);
  score.refits = score.heldOut->refitsAt(times, feedback);
  score.slices = std::move(times);
  score.observed = std::move(observed);
  return score;
}

ScoredCandidate scoreCandidate(const Problem &problem, const CandidateScore &score, Candidate candidate,
                               const Feedback &feedback) {
  const auto model = std::make_shared<Model>(problem.baseModel());
  model->blocks = candidate.blocks;
  Latent latent = score.heldOut->predictAt(model, score.slices, score.refits, feedback);
  ScoredCandidate scored;
  scored.candidate = std::move(candidate);
  Matrix variances = std::move(latent.krigingVariance);
  for (const Matrix *part : {&latent.driftVariance, &latent.observationVariance})
    if (part->size() > 0) variances += part->cwiseAbs();
  scored.card = score.of(latent.values, variances.cwiseSqrt(), model->transform);
  scored.meanVariance = latent.traceVariance.array().isNaN().select(0, latent.traceVariance).mean();
  WeightedErrors found = errorsOf(problem, std::move(latent.values), score.observed);
  scored.errors = std::move(found.errors);
  scored.rmse = found.rmse;
  return scored;
}

std::vector<ScoredCandidate> searchCandidates(const Problem &problem, const CandidateScore &score,
                                              Feedback &feedback) {
  const SmoothingOptions &smoothing = problem.options.smoothing;
  Phase choosing(feedback, 0, 0.1), first(feedback, 0.1, 0.25), second(feedback, 0.25, 0.4),
      third(feedback, 0.4, 1);
  std::vector<Smoother> smoothers;
  if (!smoothing.isSpecified()) smoothers.push_back(Smoother::none(problem.times()));
  const bool maySmooth =
      smoothing.isSpecified() || problem.times().size() <= problem.budget().timesSmoothedUnasked;
  Smoother chosen = maySmooth ? chooseSmoother(problem.times(), problem.observedResiduals(),
                                               problem.residuals, smoothing, choosing, problem.budget())
                              : Smoother::none(problem.times());
  if (smoothers.empty() ||
      (chosen.choice != BasisChoice::None && !problem.allEqual && !erasesAValue(chosen, problem)))
    smoothers.push_back(std::move(chosen));

  const std::vector<Plan> plans = firstPlans(problem);
  const Index components = problem.options.method == Method::Auto ? kComponentsUnasked : kComponentsWhenAsked;
  const auto tryPlan = [&](const Plan &plan, const std::shared_ptr<const Representation> &curves) {
    HeldWarnings held(feedback);
    ScoredCandidate scored = scoreCandidate(
        problem, score, build(plan, {problem, curves, plan.variogram, held}, components), feedback);
    scored.plan = plan;
    scored.warnings = held.messages;
    return scored;
  };
  const Index bases = std::ssize(smoothers);
  std::vector<ScoredCandidate> tried(bases);
  parallelFor(bases, first, [&](Index k) {
    tried[k] = tryPlan(plans[0], std::make_shared<Representation>(problem, smoothers[k]));
  });
  if (bases == 2 && score.firstAsGoodAsBest({&tried[0].card, &tried[1].card}) == 1)
    std::swap(tried[0], tried[1]);
  if (bases == 2) tried[1].isEligible = false;

  const auto tryAll = [&](std::span<const Plan> some, Index extended, Feedback &progress) {
    const auto curves = tried[extended].candidate.curves;
    const Index end = std::ssize(tried) + std::ssize(some);
    tried.resize(end);
    parallelFor(std::ssize(some), progress, [&](Index k) {
      const Plan &plan = some[some.size() - 1 - k];  // the slowest first
      try {
        ScoredCandidate &scored = tried[end - 1 - k] = tryPlan(plan, curves);
        scored.doubt =
            tried[extended].doubt + score.standardErrorOfDifference(scored.card, tried[extended].card);
      } catch (const InputError &) {
        // One that the user did not ask for may fail, as least squares does on few pairs.
        if (plan.cokriging) throw;
      }
    });
    std::erase_if(tried, [](const ScoredCandidate &scored) { return !scored.candidate.curves; });
  };
  tryAll(std::span(plans).subspan(1), 0, second);

  const Index winner = std::ranges::min(allIndices(std::ssize(tried)), {}, [&](Index k) {
    const ScoredCandidate &scored = tried[k];
    const bool isRival = scored.isEligible && scored.plan.variogram.fit == plans[0].variogram.fit;
    return isRival ? scored.card.score + scored.doubt : kInfinity;
  });
  std::vector<Plan> later = laterPlans(problem, refined(tried[winner]));
  tryAll(later, winner, third);
  // Roughness that no neighbour shares may still be shared by a covariable.
  std::erase_if(later, [](const Plan &plan) { return !plan.cokriging; });
  if (Quiet quiet(feedback); bases == 2 && tried[1].candidate.curves->smoother.choice == BasisChoice::None)
    tryAll(later, 1, quiet);
  return tried;
}

}  // namespace curvekrige
