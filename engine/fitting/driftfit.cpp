#include "curvekrige/fitting/driftfit.h"

#include <utility>

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/fitting/slopes.h"
#include "curvekrige/fitting/slopesonce.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/cellfolds.h"

namespace curvekrige {
namespace {

constexpr Index kDefaultNeighbours = 32, kStationsATwin = 50;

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
  model.varyingModels = problem.observations.varyingModels;
  model.derivedCovariates = std::ssize(problem.observations.derivedGroups);
  model.filtersNugget = problem.options.given.empty() || problem.options.wereFitted;
  model.isNormalStated = problem.options.distribution == DistributionKind::Normal;
  model.errors = problem.errors;
  model.errors.own = model.errors.shared = nullptr;
  return problem;
}

// Regression passes over the unused covariates, so for it those are all whose slopes are not free.
void layOutRegression(Problem &problem, const Points &stations, const Indices &free, Feedback &feedback) {
  Observations &observations = problem.observations;
  Indices others = allIndices(observations.covariates.fixed.cols());
  std::erase_if(others, [&](Index k) { return std::ranges::count(free, k) > 0; });
  observations.unusedFixed.swap(others);
  problem.regression = Regression(observations, problem.options, stations, problem.baseModel(), feedback);
  observations.unusedFixed.swap(others);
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

// Takes the `shrunk` slopes if they are fitted once. Else they are left for the variogram.
void layOutNetwork(Problem &problem, const Points &stations, Variogram &shrunk, Feedback &feedback) {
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
  const bool isOnce =
      shrunk.structures.empty()
          ? (options.fitsSlopesOnce || (isLocal && !problem.covariateUses.empty())) && !model.drift.empty()
          : options.fitsSlopesOnce || isLocal || isFittedByLeastSquares(options.variogram);
  if (isOnce && model.surface.isEmpty()) {
    shrinkSlopesOnce(problem.regression, model, std::exchange(shrunk, {}), problem.observations.fixedNames);
    layout.drift = Matrix();
  }
  if (layout.neighbours > 0 && layout.neighbours <= layout.drift.cols())
    throw InputError(concat("The drift has ", layout.drift.cols() + 1,
                            " terms, so NEIGHBOURS must be at least that. Raise it."));
  model.network = std::make_shared<Network>(std::move(layout));
}

VariogramFitter fitterFor(const Problem &problem, const Vector &measurementErrors, const Variogram &shrunk) {
  const Network &network = problem.network();
  StationErrors errors{measurementErrors};
  if (problem.errors.own) errors.filling = product(*problem.errors.own, quadratureWeights(problem.times()));
  const Budget &budget = isSampled(problem) ? kBudgetOfManySlices : problem.budget();
  return withShrunkSlopes(
      {network.stations(), network.options().drift, errors, network.options().covariates, budget}, shrunk);
}

// Twins tell the nugget well, unless they share their noise. Plain kriging with and without them shows which.
void leaveOutMisleadingTwins(Problem &problem, const Variogram &shrunk, const Feedback &feedback) {
  const Network &network = problem.network();
  const Vector all = problem.traceErrors(),
               thinned = errorsWithoutTwins(network.stations(), all,
                                            kFewestStationsToFit + network.options().drift.cols());
  // A few pairs cannot move a variogram.
  if (kStationsATwin * (thinned.array().isInf().count() - all.array().isInf().count()) <
      network.stations().rows())
    return;
  const CandidateScore score = scoreFor(problem, feedback);
  const auto curves = std::make_shared<Representation>(problem, Smoother::none(problem.times()));
  const auto cardOfPlainKriging = [&] {
    Quiet quiet(feedback);
    const CandidateBuilder builder(problem, curves, {.family = Family::Exponential}, quiet);
    return scoreCandidate(problem, score, builder.trace(), feedback).card;
  };
  const Scorecard with = cardOfPlainKriging();
  std::optional<VariogramFitter> ofAll = std::exchange(problem.fitter, fitterFor(problem, thinned, shrunk));
  const Scorecard without = cardOfPlainKriging();
  if (score.firstAsGoodAsBest({&with, &without}) == 0) problem.fitter = std::move(ofAll);
}

}  // namespace

Problem fitDrift(FitTask task, FilledData filled, Feedback &feedback) {
  const Points stations = filled.primary.stations;
  const std::vector<UsefulCovariate> useful = filled.usefulCovariates;
  Problem problem = withoutDrift(std::move(task), std::move(filled));
  FitOptions &options = problem.options;
  Shrinkage slopes = chooseSlopes(problem, stations, useful, feedback);
  layOutRegression(problem, stations, slopes.free, feedback);
  problem.covariateUses = usesInVariogram(problem, slopes, useful);
  layOutNetwork(problem, stations, slopes.shrunk, feedback);
  const bool lacksCrossVariograms = !problem.covariables.empty() && options.given.size() == 1;
  if (problem.allEqual && options.given.empty()) options.given.emplace_back();
  HeldOutPredictor::chooseFolds(problem);
  if (options.given.empty()) problem.fitter = fitterFor(problem, problem.traceErrors(), slopes.shrunk);
  problem.regression.fit(problem.baseModel(), problem.residuals, options, problem.validationStations(),
                         problem.leaveOneOut, feedback);
  HeldOutPredictor::refitWithoutFolds(problem, feedback);
  if (problem.fitter) leaveOutMisleadingTwins(problem, slopes.shrunk, feedback);
  if (lacksCrossVariograms)
    feedback.warn(
        "VARIOGRAM has no cross-variograms, so the covariables are not used. Give the upper triangle by "
        "rows, or leave it unset.");
  feedback.progress(1);
  return problem;
}

}  // namespace curvekrige
