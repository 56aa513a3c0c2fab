#include "curvekrige/fitting/contest.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"

namespace curvekrige {
namespace {

constexpr Index kComponentsWhenAsked = 5, kComponentsInContest = 3;
constexpr Index kFewestForDirection = 50;  // stations
constexpr double kSmoothingMustGain = 0.995;

struct Plan {
  Method method;
  VariogramOptions variogram;
  bool cokriging = false;
};

// Keeps warnings back until it is known whether the candidate is used.
class HeldWarnings : public Quiet {
public:
  using Quiet::Quiet;
  void warn(const std::string &message) override { messages.push_back(message); }
  std::vector<std::string> messages;
};

Plan planForGiven(const Problem &problem) {
  const Index models = std::ssize(problem.options.given);
  const Index variables = 1 + std::ranges::count_if(problem.covariables, &Covariable::sharesTimes);
  const bool cokriging = !problem.covariables.empty() && models > 1;
  if (problem.options.method != Method::Auto) return {problem.options.method, {}, cokriging};
  if (cokriging)
    return {models == variables * (variables + 1) / 2 ? Method::Trace : Method::Scores, {}, true};
  return {models > 1 || problem.options.components ? Method::Scores : Method::Trace};
}

// One setting per family that MODEL and KAPPA leave open.
std::vector<VariogramOptions> familiesOf(const VariogramOptions &options) {
  if (options.family) return {options};
  std::vector<VariogramOptions> all(options.kappa ? 1 : 2, options);
  all[0].family = Family::Exponential;
  all.back().family = Family::Matern;
  all.back().kappa = options.kappa.value_or(1.5);
  if (!options.kappa && (options.fit == FitMethod::Wls || options.fit == FitMethod::Ols))
    all.emplace_back(options).family = Family::Spherical;
  return all;
}

// The plainest comes first.
std::vector<Plan> plansFor(const Problem &problem) {
  if (!problem.fitter) return {planForGiven(problem)};
  const FitOptions &options = problem.options;
  const auto allows = [&](Method method) {
    return options.method == method ||
           (options.method == Method::Auto && (!options.components || method == Method::Scores));
  };
  const std::vector<VariogramOptions> families = familiesOf(options.variogram);
  const bool automatic = options.method == Method::Auto && !options.components;
  std::vector<Plan> plans;
  if (!problem.covariables.empty()) {
    if (automatic) plans.push_back({Method::Trace, options.variogram});
    for (VariogramOptions joint : families) {
      joint.fit = FitMethod::Reml;
      if (allows(Method::Trace) && std::ranges::any_of(problem.covariables, &Covariable::sharesTimes))
        plans.push_back({Method::Trace, joint, true});
      if (allows(Method::Scores) && joint.family == families[0].family)
        plans.push_back({Method::Scores, joint, true});
    }
    return plans;
  }
  if (allows(Method::Trace)) {
    for (const VariogramOptions &family : families) plans.push_back({Method::Trace, family});
    if (options.variogram.fit == FitMethod::Auto) {
      plans.push_back(plans[0]);
      plans.back().variogram.fit = FitMethod::Wls;
    }
  }
  if (automatic && !options.variogram.family && !options.variogram.anisotropy &&
      problem.residuals.rows() >= kFewestForDirection) {
    plans.push_back({Method::Trace, options.variogram});
    plans.back().variogram.anisotropy = true;
  }
  for (const Method method : {Method::Scores, Method::Lambda, Method::Pointwise})
    if (options.method == method ||
        (allows(method) && method != Method::Lambda && (problem.times().size() > 1 || !automatic)))
      plans.push_back({method, options.variogram});
  return plans;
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

Latent predictJudges(const Problem &problem, std::shared_ptr<const Model> model, const Feedback &feedback) {
  Latent latent = Predictor(std::move(model), problem.times(), feedback)
                      .latent(problem.network().holdOut(problem.judges, problem.leaveOneOut),
                              problem.frame.covariates.rows(problem.judges), true, feedback);
  problem.refits.apply(problem.judges, latent);
  return latent;
}

void scoreJudges(const Problem &problem, Matrix latentValues, Entry &entry) {
  problem.frame.transform.backward(latentValues);
  const Matrix errors = latentValues - selectRows(problem.observations.primary.values, problem.judges);
  entry.errors = errors.array().isNaN().select(0, errors);
  entry.rmse = entry.errors.norm() / std::sqrt(std::max<Index>(1, (!errors.array().isNaN()).count()));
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
  Phase choosing(feedback, 0, 0.1), first(feedback, 0.1, 0.3), second(feedback, 0.3, 1);
  std::vector<Smoother> smoothers;
  if (!smoothing.isSpecified()) smoothers.push_back(Smoother::none(problem.times()));
  Smoother chosen =
      chooseSmoother(problem.times(), problem.observedResiduals(), problem.residuals, smoothing, choosing);
  if (smoothers.empty() || (chosen.choice != BasisChoice::None && !problem.allEqual))
    smoothers.push_back(std::move(chosen));

  const std::vector<Plan> plans = plansFor(problem);
  const Index components =
      problem.options.method == Method::Auto ? kComponentsInContest : kComponentsWhenAsked;
  const auto enter = [&](const Plan &plan, const std::shared_ptr<const Representation> &curves) {
    HeldWarnings held(feedback);
    Entry entry = judge(problem, build(plan, {problem, curves, plan.variogram, held}, components), feedback);
    entry.warnings = held.messages;
    return entry;
  };
  const Index bases = std::ssize(smoothers);
  std::vector<Entry> entries(bases + plans.size() - 1);
  parallelFor(bases, first, [&](Index k) {
    entries[k] = enter(plans[0], std::make_shared<Representation>(problem, smoothers[k]));
  });
  if (bases == 2 && entries[1].rmse < kSmoothingMustGain * entries[0].rmse) std::swap(entries[0], entries[1]);
  if (bases == 2) entries[1].candidate.blocks.clear();  // ranked, but not used

  const auto curves = entries[0].candidate.curves;
  parallelFor(std::ssize(plans) - 1, second, [&](Index k) {
    const Index place = std::ssize(plans) - 1 - k;  // the slowest first
    try {
      entries[bases + place - 1] = enter(plans[place], curves);
    } catch (const InputError
                 &) {  // one that the user did not ask for may fail, as least squares does on few pairs
      if (plans[place].cokriging) throw;
    }
  });
  std::erase_if(entries, [](const Entry &entry) { return !entry.candidate.curves; });
  return entries;
}

}  // namespace curvekrige
