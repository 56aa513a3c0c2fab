#include "curvekrige/fitting/contest.h"

#include <span>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Each component is one more system to solve, and smoothing stops honouring the stations, so it has to earn
// its place. All three are round choices.
constexpr Index kComponentsWhenAsked = 5, kComponentsInContest = 3;
constexpr double kSmoothingMustGain = 0.995;
constexpr Index kMostTimesSmoothedUnasked = 1500;

// Keeps warnings back until it is known whether the candidate is used.
class HeldWarnings : public Quiet {
public:
  using Quiet::Quiet;
  void warn(const std::string &message) override { messages.push_back(message); }
  std::vector<std::string> messages;
};

// The entry's plan, with the covariates' part of its fit as the start of later ones.
Plan refined(const Entry &entry) {
  Plan plan = entry.plan;
  if (plan.method != Method::Trace || plan.cokriging || entry.candidate.variograms[0].structures.empty())
    return plan;
  const Structure &fitted = entry.candidate.variograms[0].structures[0];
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

}  // namespace

Latent krigeJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback) {
  return Predictor(std::move(model), problem.times(), feedback)
      .latent(problem.network().holdOut(problem.judges, problem.leaveOneOut),
              problem.frame.covariates.rows(problem.judges), true, feedback);
}

Latent predictJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback) {
  Latent latent = krigeJudges(problem, std::move(model), feedback);
  problem.refits.apply(problem.judges, latent);
  return latent;
}

void scoreJudges(const Problem &problem, Matrix latentValues, Entry &entry) {
  problem.frame.transform.backward(latentValues);
  const Matrix errors = problem.scoreWeights.cwiseSqrt().asDiagonal() * (latentValues - problem.scored);
  entry.errors = errors.array().isNaN().select(0, errors);
  const double count =
      problem.scoreWeights.dot((!errors.array().isNaN()).cast<double>().rowwise().sum().matrix());
  entry.rmse = count > 0 ? entry.errors.norm() / std::sqrt(count) : kNoData;
}

Entry judge(const Problem &problem, Candidate candidate, const Feedback &feedback) {
  const auto model = std::make_shared<Model>(problem.frame);
  model->blocks = candidate.blocks;
  Latent latent = predictJudges(problem, model, feedback);
  Entry entry{.candidate = std::move(candidate)};
  entry.meanVariance = latent.traceVariance.array().isNaN().select(0, latent.traceVariance).mean();
  scoreJudges(problem, std::move(latent.values), entry);
  return entry;
}

std::vector<Entry> holdContest(const Problem &problem, Feedback &feedback) {
  const SmoothingOptions &smoothing = problem.options.smoothing;
  Phase choosing(feedback, 0, 0.1), first(feedback, 0.1, 0.25), second(feedback, 0.25, 0.4),
      third(feedback, 0.4, 1);
  std::vector<Smoother> smoothers;
  if (!smoothing.isSpecified()) smoothers.push_back(Smoother::none(problem.times()));
  // A few smooth functions cannot follow the weather of a long record, and trying them is slow.
  const bool maySmooth = smoothing.isSpecified() || problem.times().size() <= kMostTimesSmoothedUnasked;
  Smoother chosen = maySmooth ? chooseSmoother(problem.times(), problem.observedResiduals(),
                                               problem.residuals, smoothing, choosing)
                              : Smoother::none(problem.times());
  if (smoothers.empty() || (chosen.choice != BasisChoice::None && !problem.allEqual))
    smoothers.push_back(std::move(chosen));

  const std::vector<Plan> plans = firstPlans(problem);
  const Index components =
      problem.options.method == Method::Auto ? kComponentsInContest : kComponentsWhenAsked;
  const auto enter = [&](const Plan &plan, const std::shared_ptr<const Representation> &curves) {
    HeldWarnings held(feedback);
    Entry entry = judge(problem, build(plan, {problem, curves, plan.variogram, held}, components), feedback);
    entry.plan = plan;
    entry.warnings = held.messages;
    return entry;
  };
  const Index bases = std::ssize(smoothers);
  std::vector<Entry> entries(bases);
  parallelFor(bases, first, [&](Index k) {
    entries[k] = enter(plans[0], std::make_shared<Representation>(problem, smoothers[k]));
  });
  if (bases == 2 && entries[1].rmse < kSmoothingMustGain * entries[0].rmse) std::swap(entries[0], entries[1]);
  if (bases == 2) entries[1].isEligible = false;

  const auto curves = entries[0].candidate.curves;
  const auto enterAll = [&](std::span<const Plan> some, Feedback &progress) {
    const Index end = std::ssize(entries) + std::ssize(some);
    entries.resize(end);
    parallelFor(std::ssize(some), progress, [&](Index k) {
      const Plan &plan = some[some.size() - 1 - k];  // the slowest first
      try {
        entries[end - 1 - k] = enter(plan, curves);
      } catch (const InputError &) {
        // One that the user did not ask for may fail, as least squares does on few pairs.
        if (plan.cokriging) throw;
      }
    });
    std::erase_if(entries, [](const Entry &entry) { return !entry.candidate.curves; });
  };
  enterAll(std::span(plans).subspan(1), second);

  std::vector<Contender> contenders;
  std::vector<Plan> families;
  for (const Entry &entry : entries) {
    if (!entry.isEligible || entry.plan.variogram.fit != plans[0].variogram.fit) continue;
    contenders.push_back(entry.contender());
    families.push_back(refined(entry));
  }
  enterAll(laterPlans(problem, families[bestContender(contenders)]), third);
  return entries;
}

}  // namespace curvekrige
