#include "curvekrige/fitting/selection.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

Index mostSystems(const Network &network, const Budget &budget) {
  if (network.isLocal()) return budget.localSystems;
  return network.stations().rows() > budget.largeNetwork ? budget.largeNetworkSystems : budget.systems;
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
Vector weightsOf(const Problem &problem, const std::vector<ScoredCandidate> &tried) {
  std::vector<Contender> rivals;
  Indices usable;
  for (Index k = 0; k < std::ssize(tried); ++k) {
    if (!tried[k].isEligible) continue;
    usable.push_back(k);
    rivals.push_back(tried[k].contender());
  }
  if (problem.options.method != Method::Auto)
    return Vector::Unit(std::ssize(tried), usable[bestContender(rivals)]);
  const Vector some = averagingWeights(rivals, mostSystems(problem.network(), problem.budget()));
  Vector weights = Vector::Zero(std::ssize(tried));
  for (Index k = 0; k < some.size(); ++k) weights[usable[k]] = some[k];
  return weights;
}

// By how many standard errors, over the stations, one candidate's squared errors are below another's.
double advantage(const ScoredCandidate &scored, const ScoredCandidate &other) {
  const Vector gains = other.errors.rowwise().squaredNorm() - scored.errors.rowwise().squaredNorm();
  return gains.sum() / (centred(gains).norm() + 1e-300);
}

// Adds the model without spatial structure. It gets all the weight if neither the errors nor the variogram of
// the plainest candidate speak for structure, and the lead wins by no more than the best of many can by
// chance. The thresholds are round choices, tested on simulated noise.
void considerFlat(const Problem &problem, std::vector<ScoredCandidate> &tried, Vector &weights,
                  Feedback &feedback) {
  Index lead = 0;
  weights.maxCoeff(&lead);
  Quiet quiet(feedback);
  const auto flatFor = [&](const ScoredCandidate &scored) {
    return scoreCandidate(problem, CandidateBuilder(problem, scored.candidate.curves, {}, quiet).flat(),
                          feedback);
  };
  // The plainest method on the samples as they are, unless the user has asked for smoothing.
  const auto unsmoothed = std::ranges::find(tried, BasisChoice::None, [](const ScoredCandidate &scored) {
    return scored.candidate.curves->smoother.choice;
  });
  const ScoredCandidate &plainest = unsmoothed == tried.end() ? tried[0] : *unsmoothed;
  ScoredCandidate flat = flatFor(plainest);
  std::optional<ScoredCandidate> smoothedFlat;
  if (tried[lead].candidate.curves != plainest.candidate.curves) smoothedFlat = flatFor(tried[lead]);
  const ScoredCandidate &rival = smoothedFlat ? *smoothedFlat : flat;
  const double gain = 1 - std::pow(tried[lead].rmse / rival.rmse, 2);
  const bool chosen = std::pow(plainest.rmse / flat.rmse, 2) > 0.98 &&
                      plainest.meanVariance > 0.9 * flat.meanVariance &&
                      (gain < 0.02 || advantage(tried[lead], rival) < 3) && !problem.options.variogram.nugget;
  const Model &base = problem.baseModel();
  if (!base.drift.empty() || !base.surface.isEmpty() || !base.varying.isEmpty()) {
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
  tried.push_back(std::move(flat));
  weights.conservativeResize(weights.size() + 1);
  weights[weights.size() - 1] = 0;
  if (chosen) weights = Vector::Unit(weights.size(), weights.size() - 1);
}

// The weightiest candidate comes first, and alone gives the variances.
Selection combined(const Problem &problem, std::vector<ScoredCandidate> tried, const Vector &weights,
                   Feedback &feedback) {
  Indices order = allIndices(weights.size());
  std::ranges::stable_sort(order, std::greater(), [&](Index k) { return weights[k]; });
  Selection selection;
  Model &model = selection.model = problem.baseModel();
  model.errors = problem.errors;
  for (const Index k : order) {
    selection.ranking.push_back({descriptionOf(tried[k].candidate), tried[k].rmse, weights[k]});
    if (weights[k] == 0) continue;
    for (const std::string &warning : tried[k].warnings) feedback.warn(warning);
    for (Block block : tried[k].candidate.blocks) {
      block.weight *= weights[k];
      if (k != order[0]) block.profile = Matrix();
      model.blocks.push_back(std::move(block));
    }
  }
  std::ranges::stable_sort(selection.ranking, {}, &RankedCandidate::rmse);
  const auto joint = std::ranges::min_element(tried, {}, [](const ScoredCandidate &scored) {
    return scored.candidate.cokriging ? scored.rmse : kInfinity;
  });
  if (joint->candidate.cokriging) selection.joint = std::make_shared<Candidate>(joint->candidate);
  selection.lead = std::make_shared<Candidate>(std::move(tried[order[0]].candidate));
  const Smoother &smoother = selection.lead->curves->smoother;
  if (problem.options.smoothing.isSpecified() && smoother.choice == BasisChoice::Fourier)
    model.period = smoother.basis->options().period;
  return selection;
}

}  // namespace

Selection selectModel(const Problem &problem, Feedback &feedback) {
  std::vector<ScoredCandidate> tried = searchCandidates(problem, feedback);
  Vector weights = weightsOf(problem, tried);
  if (problem.fitter) considerFlat(problem, tried, weights, feedback);
  return combined(problem, std::move(tried), weights, feedback);
}

void logSelection(const Fit &fit, Feedback &feedback) {
  if (fit.ranking.size() > 1) {
    feedback.info(concat("Candidates by leave-one-out RMSE, on ", fit.problem->validationStations().size(),
                         " stations:"));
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

}  // namespace curvekrige
