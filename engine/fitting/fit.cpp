#include "curvekrige/fitting/fit.h"

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/averaging.h"
#include "curvekrige/fitting/contest.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/rainfit.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/amounts.h"
#include "curvekrige/validation/calibration.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

// The most kriging systems in one model. Each costs a map stations² a cell, or a solve per neighbourhood.
Index mostBlocks(const Network &network) {
  return network.isLocal() ? 5 : network.stations().rows() > 250 ? 7 : 12;
}

std::string descriptionOf(const Candidate &candidate) {
  const bool smoothed = candidate.curves->smoother.choice != BasisChoice::None;
  return concat(methodName(candidate.method), candidate.cokriging ? " cokriging" : "",
                candidate.components > 0 ? concat(" of ", candidate.components,
                                                  candidate.components > 1 ? " components" : " component")
                                         : "",
                ", ", candidate.label, smoothed ? ", smoothed" : "");
}

// Only an automatic method averages; with a stated one, the best fit of that method is used alone.
Vector weightsOf(const Problem &problem, const std::vector<Entry> &entries) {
  std::vector<Contender> contenders;
  Indices usable;
  for (Index k = 0; k < std::ssize(entries); ++k) {
    if (!entries[k].isEligible) continue;
    usable.push_back(k);
    contenders.push_back(entries[k].contender());
  }
  if (problem.options.method != Method::Auto)
    return Vector::Unit(std::ssize(entries), usable[bestContender(contenders)]);
  const Vector some = averagingWeights(contenders, mostBlocks(problem.network()));
  Vector weights = Vector::Zero(std::ssize(entries));
  for (Index k = 0; k < some.size(); ++k) weights[usable[k]] = some[k];
  return weights;
}

// By how many standard errors, over the stations, one entry's squared errors are below another's.
double advantage(const Entry &entry, const Entry &other) {
  const Vector gains = other.errors.rowwise().squaredNorm() - entry.errors.rowwise().squaredNorm();
  return gains.sum() / (centred(gains).norm() + 1e-300);
}

// Adds the model without spatial structure. It gets all the weight if neither the errors nor the variogram of
// the plainest candidate speak for structure, and the lead wins by no more than the best of many can by
// chance. The thresholds are round choices, tested on simulated noise.
void considerFlat(const Problem &problem, std::vector<Entry> &entries, Vector &weights, Feedback &feedback) {
  Index lead = 0;
  weights.maxCoeff(&lead);
  Quiet quiet(feedback);
  const auto flatFor = [&](const Entry &entry) {
    return judge(problem, CandidateBuilder(problem, entry.candidate.curves, {}, quiet).flat(), feedback);
  };
  // The plainest method on the samples as they are, unless the user has asked for smoothing.
  const auto unsmoothed = std::ranges::find(
      entries, BasisChoice::None, [](const Entry &entry) { return entry.candidate.curves->smoother.choice; });
  const Entry &plainest = unsmoothed == entries.end() ? entries[0] : *unsmoothed;
  Entry flat = flatFor(plainest);
  std::optional<Entry> smoothedFlat;
  if (entries[lead].candidate.curves != plainest.candidate.curves) smoothedFlat = flatFor(entries[lead]);
  const Entry &rival = smoothedFlat ? *smoothedFlat : flat;
  const double gain = 1 - std::pow(entries[lead].rmse / rival.rmse, 2);
  const bool chosen =
      std::pow(plainest.rmse / flat.rmse, 2) > 0.98 && plainest.meanVariance > 0.9 * flat.meanVariance &&
      (gain < 0.02 || advantage(entries[lead], rival) < 3) && !problem.options.variogram.nugget;
  const Model &frame = problem.frame;
  if (!frame.drift.empty() || !frame.surface.isEmpty() || !frame.varying.isEmpty()) {
    if (chosen) feedback.info("The drift leaves no spatial structure, so the map is the drift alone.");
  } else if (chosen) {
    feedback.warn(
        "The curves show no spatial structure (a pure nugget): near stations are no more alike than far "
        "ones. So the map is flat, the mean curve. Closer stations or a covariate (kriging with drift) may "
        "help.");
  } else if (gain < 0.05 && !problem.network().isLocal()) {
    feedback.warn(
        "The curves show little spatial structure: held-out stations are predicted hardly better than by the "
        "mean curve, as under a pure nugget. Trust the map's patterns little.");
  }
  entries.push_back(std::move(flat));
  weights.conservativeResize(weights.size() + 1);
  weights[weights.size() - 1] = 0;
  if (chosen) weights = Vector::Unit(weights.size(), weights.size() - 1);
}

// The mean square, at each time, of what a candidate does not reproduce at the stations.
Vector unexplainedBy(const Candidate &candidate, const Problem &problem) {
  const Representation &curves = *candidate.curves;
  if (curves.smoother.choice == BasisChoice::None && candidate.truncated.size() == 0)
    return Vector::Zero(problem.times().size());
  const Matrix kept =
      selectRows(candidate.truncated.size() > 0 ? candidate.truncated : *curves.anomalies, problem.judges);
  const Matrix fitted =
      curves.smoother.basis->evaluate(kept.rowwise() + curves.mean.transpose(), problem.times());
  return (fitted - selectRows(problem.residuals, problem.judges)).cwiseAbs2().colwise().mean();
}

// A range, a nugget's share, and for each covariate whether and how far it is in the model.
double fittedParameters(const Problem &problem) {
  return problem.fitter ? 2 + static_cast<double>(problem.covariateUses.size()) : 0;
}

void fitDistribution(Model &model, const Fit &fit, DistributionKind kind, const Latent &heldOut,
                     Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Matrix &values = problem.observations.primary.values;
  const bool isRain = kind == DistributionKind::Rain,
             isPositive = !isRain && maySkew(values, problem.options);
  calibrate(model, problem.network().holdOut(problem.judges, problem.leaveOneOut), heldOut,
            model.transform.forward(problem.scored),
            {unexplainedBy(*fit.lead, problem), fittedParameters(problem), !isRain, isPositive});
  model.estimate = problem.options.estimate.value_or(
      model.transform.kind == Transform::Kind::None ? Estimate::Mean : Estimate::Median);
  if (isRain) fitRain(model, problem, heldOut, feedback);
  if (model.calibration.skewed.size() > 0)
    feedback.info(
        "The held-out errors are skewed, and so are the intervals. DISTRIBUTION=normal keeps them "
        "symmetric.");
  if (isPositive && !std::isfinite(model.transform.minimum) && model.transform.maximum > 0 &&
      Amounts(values).isSkewed) {
    model.transform.minimum = 0;
    feedback.info("The values are positive with a long upper tail, so MINIMUM is taken to be 0.");
  }
}

void logChoice(const Fit &fit, Feedback &feedback) {
  if (fit.ranking.size() > 1) {
    feedback.info(concat("Candidates by leave-one-out RMSE, on ", fit.problem->judges.size(), " stations:"));
    for (const RankedCandidate &row : fit.ranking)
      feedback.info(concat("  ", row.rmse, "  ", row.description,
                           row.weight > 0 ? concat("  (weight ", std::lround(100 * row.weight), "%)") : ""));
  }
  const bool averaged =
      std::ranges::count_if(fit.ranking, [](const auto &row) { return row.weight > 0; }) > 1;
  feedback.info(concat(averaged ? "Using their weighted average, led by " : "Using ",
                       descriptionOf(*fit.lead), ". Leave-one-out RMSE",
                       (fit.problem->scoreWeights.array() < 1).any()
                           ? ", in which stations with large errors count less: "
                           : ": ",
                       fit.rmse, "."));
  feedback.info(concat(
      "Curves: ", fit.smoother.describe(), ". Variogram: ",
      describe(fit.variograms, fit.problem->network().diameter(), fit.problem->observations.fixedNames),
      "."));
  const std::vector<std::string> &names = fit.problem->observations.fixedNames;
  std::string key;
  for (Index k = 0; k < std::ssize(names); ++k)
    if (std::ranges::any_of(fit.variograms, [k](const Variogram &one) { return one.reads(k); }))
      key += concat(key.empty() ? "" : ", ", "z", k + 1, " is ", names[k]);
  if (!key.empty())
    feedback.info(concat("The result VARIOGRAM has it in a form that can be given back, where ", key, "."));
}

}  // namespace

Fit fitModel(Observations observations, const FitOptions &options, Feedback &feedback) {
  observations.validate();
  const DistributionKind kind = chooseDistribution(observations.primary.values, options);
  logDistribution(observations.primary, options, kind, feedback);
  if (kind == DistributionKind::Direction) return fitDirections(std::move(observations), options, feedback);
  FitOptions settled = options;
  if (kind == DistributionKind::Rain) settleRain(observations.primary, settled, feedback);
  Phase preparing(feedback, 0, 0.2), competing(feedback, 0.2, 0.9);
  const auto problem = std::make_shared<Problem>(std::move(observations), std::move(settled), preparing);
  if (!problem->covariables.empty() && options.given.size() == 1)
    feedback.warn(
        "VARIOGRAM has no cross-variograms, so the covariables are not used. Give the upper triangle by "
        "rows, or leave it unset.");
  std::vector<Entry> entries = holdContest(*problem, competing);
  Vector weights = weightsOf(*problem, entries);
  if (problem->fitter) considerFlat(*problem, entries, weights, feedback);

  Indices order = allIndices(weights.size());
  std::ranges::stable_sort(order, std::greater(), [&](Index k) { return weights[k]; });
  const auto model = std::make_shared<Model>(problem->frame);
  model->errors = problem->errors;
  Fit fit{.model = model, .problem = problem};
  for (const Index k : order) {
    fit.ranking.push_back({descriptionOf(entries[k].candidate), entries[k].rmse, weights[k]});
    if (weights[k] == 0) continue;
    for (const std::string &warning : entries[k].warnings) feedback.warn(warning);
    for (Block block : entries[k].candidate.blocks) {
      block.weight *= weights[k];
      if (k != order[0]) block.profile = Matrix();
      model->blocks.push_back(std::move(block));
    }
  }
  std::ranges::stable_sort(fit.ranking, {}, &RankedCandidate::rmse);
  const auto joint = std::ranges::min_element(
      entries, {}, [](const Entry &entry) { return entry.candidate.cokriging ? entry.rmse : kInfinity; });
  if (joint->candidate.cokriging) fit.joint = std::make_shared<Candidate>(joint->candidate);
  fit.lead = std::make_shared<Candidate>(std::move(entries[order[0]].candidate));
  entries.clear();
  fit.method = fit.lead->method;
  fit.smoother = fit.lead->curves->smoother;
  fit.variograms = fit.lead->variograms;
  if (options.smoothing.isSpecified() && fit.smoother.choice == BasisChoice::Fourier)
    model->period = fit.smoother.basis->options().period;

  Latent heldOut = krigeJudges(*problem, model, feedback);
  const bool isKept =
      kind != DistributionKind::Rain && isLongRecord(heldOut.values.cols(), heldOut.values.size());
  const auto judged = isKept ? std::make_shared<Latent>(heldOut) : nullptr;
  const double uncalibrated = model->blocks[0].profile.sum();
  problem->refits.apply(problem->judges, heldOut);
  if (heldOut.values.array().isNaN().all())
    feedback.warn(
        "No station has another within RADIUS, so the standard errors could not be calibrated. Raise "
        "RADIUS.");
  Entry whole;
  scoreJudges(*problem, heldOut.values, whole);
  fit.rmse = whole.rmse;
  logChoice(fit, feedback);
  fitDistribution(*model, fit, kind, heldOut, feedback);
  if (judged && uncalibrated > 0) {
    judged->krigingVariance *= model->blocks[0].profile.sum() / uncalibrated;
    fit.judged = judged;
  }
  feedback.progress(1);
  return fit;
}

}  // namespace curvekrige
