#include "curvekrige/fitting/driftfit.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/relevance.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr Index kDefaultNeighbours = 32;

Problem withoutDrift(FitTask task, FilledData filled) {
  Problem problem;
  problem.observations = std::move(task.observations);
  problem.options = std::move(task.options);
  problem.options.given = std::move(filled.given);
  problem.residuals = std::move(filled.primary.values);
  problem.errors = std::move(filled.primary.errors);
  problem.filler = std::move(filled.primary.filler);
  problem.covariables = std::move(filled.covariables);
  problem.allEqual = filled.allEqual;

  Model &model = problem.baseModel();
  model.space = problem.observations.space;
  model.times = problem.observations.primary.times;
  model.transform = filled.primary.transform;
  model.covariates = problem.observations.covariates;
  model.filtersNugget = problem.options.given.empty() || problem.options.wereFitted;
  model.isNormalStated = problem.options.distribution == DistributionKind::Normal;
  model.errors = problem.errors;
  model.errors.own = model.errors.shared = nullptr;
  return problem;
}

// Those that the variogram may read: none where the user has said anything of the variogram's shape or its
// fit.
std::vector<CovariateUse> screenCovariates(Problem &problem, const Points &stations, Feedback &feedback) {
  const FitOptions &options = problem.options;
  Model &model = problem.baseModel();
  if (!options.given.empty() || problem.allEqual || model.covariates.fixed.cols() == 0) return {};
  const std::vector<Term> offered = model.surface.isEmpty() ? model.drift : model.surface.terms;
  Vector strengths;
  if (!model.drift.empty() && model.varying.isEmpty()) {
    strengths = options.method == Method::Auto
                    ? dropWeakCovariates(stations, problem.residuals, model, feedback, problem.budget())
                    : covariateStrengths(stations, model.covariates.fixed, offered, problem.residuals,
                                         model.errors, feedback, problem.budget());
  }
  const FitMethod fit = options.variogram.fit;
  if (!problem.covariables.empty() || options.variogram.family ||
      (fit != FitMethod::Auto && fit != FitMethod::Reml))
    return {};
  return covariateUses(model.covariates.fixed, offered, strengths);
}

Index chooseNeighbours(const Network::Options &network, const FitOptions &options, Feedback &feedback) {
  Index stations = 0;
  for (const Points &set : network.sets) stations += set.rows();
  if (options.neighbours || std::isfinite(options.radius) || stations <= options.budget->globalStations)
    return options.neighbours.value_or(0);
  const Index count = std::max(kDefaultNeighbours, 8 * (1 + network.drift.cols()));
  feedback.info(concat("With ", stations, " stations, predictions blend overlapping neighbourhoods of ",
                       count, ". NEIGHBOURS takes each place's nearest instead."));
  return count;
}

void layOutNetwork(Problem &problem, const Points &stations, Feedback &feedback) {
  const FitOptions &options = problem.options;
  Model &model = problem.baseModel();
  Network::Options layout{.sets = {stations}, .estimateMean = options.estimateMean, .radius = options.radius};
  for (const Covariable &covariable : problem.covariables) layout.sets.push_back(covariable.stations);
  layout.covariates = model.covariates.fixed;
  layout.drift = design(model.drift, sideBySide(stations, model.covariates.fixed));
  layout.neighbours = chooseNeighbours(layout, options, feedback);
  layout.blends = !options.neighbours && layout.neighbours > 0;
  const bool isLocal =
      std::isfinite(layout.radius) || (layout.neighbours > 0 && layout.neighbours < stations.rows());
  if (isLocal && !problem.covariateUses.empty() && !model.drift.empty()) {
    problem.regression.fitSlopesOnce(model);
    layout.drift = Matrix();
  }
  if (layout.neighbours > 0 && layout.neighbours <= layout.drift.cols())
    throw InputError(concat("The drift has ", layout.drift.cols() + 1,
                            " terms, so NEIGHBOURS must be at least that. Raise it."));
  model.network = std::make_shared<Network>(std::move(layout));
}

VariogramFitter fitterFor(const Problem &problem) {
  const Network &network = problem.network();
  StationErrors errors{problem.traceErrors()};
  if (problem.errors.own) errors.filling = product(*problem.errors.own, quadratureWeights(problem.times()));
  return {network.stations(), network.options().drift, errors, network.options().covariates,
          problem.budget()};
}

}  // namespace

Problem fitDrift(FitTask task, FilledData filled, Feedback &feedback) {
  const Points stations = filled.primary.stations;
  Problem problem = withoutDrift(std::move(task), std::move(filled));
  FitOptions &options = problem.options;
  problem.regression = Regression(problem.observations, options, stations, problem.baseModel(), feedback);
  problem.covariateUses = screenCovariates(problem, stations, feedback);
  layOutNetwork(problem, stations, feedback);
  const bool lacksCrossVariograms = !problem.covariables.empty() && options.given.size() == 1;
  if (problem.allEqual && options.given.empty()) options.given.emplace_back();
  if (options.given.empty()) problem.fitter = fitterFor(problem);

  HeldOutPredictor::chooseFolds(problem);
  const HeldOutPredictor heldOut(problem);
  problem.regression.fit(problem.baseModel(), problem.residuals, options, heldOut.stations(), heldOut.folds(),
                         feedback);
  HeldOutPredictor::refitWithoutFolds(problem, feedback);
  if (lacksCrossVariograms)
    feedback.warn(
        "VARIOGRAM has no cross-variograms, so the covariables are not used. Give the upper triangle by "
        "rows, or leave it unset.");
  feedback.progress(1);
  return problem;
}

}  // namespace curvekrige
