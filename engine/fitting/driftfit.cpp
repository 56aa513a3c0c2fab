#include "curvekrige/fitting/driftfit.h"

#include <utility>

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/filling/messages.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/cellfolds.h"

namespace curvekrige {
namespace {

constexpr Index kDefaultNeighbours = 32, kStationsATwin = 50;
constexpr size_t kMostNamedCovariates = 12;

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

Index covariateOf(const Term &term) { return term.inputs[0] - kFirstCovariate; }

void dropUselessTerms(std::vector<Term> &terms, const std::vector<UsefulCovariate> &useful,
                      Feedback &feedback) {
  std::vector<std::string> names;
  std::erase_if(terms, [&](const Term &term) {
    const auto found = std::ranges::find(useful, covariateOf(term), &UsefulCovariate::column);
    const bool isUseless = covariateOf(term) >= 0 && found == useful.end();
    if (isUseless) names.push_back(concat('"', term.name, '"'));
    return isUseless || (found != useful.end() && !found->isStraight);
  });
  if (!names.empty())
    feedback.warn(concat("Held-out stations are predicted no better with ",
                         listOf(names, kMostNamedCovariates),
                         names.size() > 1 ? ", so they are" : ", so it is",
                         " left out of the drift. METHOD=trace keeps every covariate."));
}

// Returns those that the variogram may read, strongest first: none where the user has said anything of its
// shape or its fit. The pilot's straight lines say nothing of splines or of covariates that vary in time.
std::vector<CovariateUse> screenCovariates(Problem &problem,
                                           std::optional<std::vector<UsefulCovariate>> useful,
                                           Feedback &feedback) {
  const FitOptions &options = problem.options;
  Model &model = problem.baseModel();
  if (!options.given.empty() || problem.allEqual || model.covariates.fixed.cols() == 0) return {};
  const std::vector<Term> offered = model.surface.isEmpty() ? model.drift : model.surface.terms;
  if (!useful || !model.surface.isEmpty() || !model.varying.isEmpty()) {
    useful.emplace();
    for (const Term &term : offered)
      if (covariateOf(term) >= 0) useful->push_back({covariateOf(term), true});
  }
  if (options.method == Method::Auto) dropUselessTerms(model.drift, *useful, feedback);
  const FitMethod fit = options.variogram.fit;
  if (!problem.covariables.empty() || options.variogram.family ||
      (fit != FitMethod::Auto && fit != FitMethod::Reml))
    return {};
  std::vector<CovariateUse> uses;
  for (const auto &[column, isStraight] : *useful) {
    if (std::ranges::count(offered, column, covariateOf) == 0) continue;
    const auto values = model.covariates.fixed.col(column);
    uses.push_back({.column = column,
                    .mean = values.mean(),
                    .deviation = centred(values).norm() / std::sqrt(static_cast<double>(values.size())),
                    .isDoubtful = !isStraight});
  }
  return uses;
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

VariogramFitter fitterFor(const Problem &problem, const Vector &measurementErrors) {
  const Network &network = problem.network();
  StationErrors errors{measurementErrors};
  if (problem.errors.own) errors.filling = product(*problem.errors.own, quadratureWeights(problem.times()));
  return {network.stations(), network.options().drift, errors, network.options().covariates,
          problem.budget()};
}

// Twins tell the nugget well, unless they share their noise. Plain kriging with and without them shows which.
void leaveOutMisleadingTwins(Problem &problem, const Feedback &feedback) {
  const Network &network = problem.network();
  const Vector all = problem.traceErrors(),
               thinned = errorsWithoutTwins(network.stations(), all,
                                            kFewestStationsToFit + network.options().drift.cols());
  // A few pairs cannot move a variogram.
  if (kStationsATwin * (thinned.array().isInf().count() - all.array().isInf().count()) <
      network.stations().rows())
    return;
  const HeldOutScore score = scoreFor(problem);
  const auto curves = std::make_shared<Representation>(problem, Smoother::none(problem.times()));
  const auto cardOfPlainKriging = [&] {
    Quiet quiet(feedback);
    const CandidateBuilder builder(problem, curves, {.family = Family::Exponential}, quiet);
    return scoreCandidate(problem, score, builder.trace(), feedback).card;
  };
  const Scorecard with = cardOfPlainKriging();
  std::optional<VariogramFitter> ofAll = std::exchange(problem.fitter, fitterFor(problem, thinned));
  const Scorecard without = cardOfPlainKriging();
  if (score.firstAsGoodAsBest({&with, &without}) == 0) problem.fitter = std::move(ofAll);
}

}  // namespace

Problem fitDrift(FitTask task, FilledData filled, Feedback &feedback) {
  const Points stations = filled.primary.stations;
  const auto useful = filled.usefulCovariates;
  Problem problem = withoutDrift(std::move(task), std::move(filled));
  FitOptions &options = problem.options;
  problem.regression = Regression(problem.observations, options, stations, problem.baseModel(), feedback);
  problem.covariateUses = screenCovariates(problem, useful, feedback);
  layOutNetwork(problem, stations, feedback);
  const bool lacksCrossVariograms = !problem.covariables.empty() && options.given.size() == 1;
  if (problem.allEqual && options.given.empty()) options.given.emplace_back();
  if (options.given.empty()) problem.fitter = fitterFor(problem, problem.traceErrors());

  HeldOutPredictor::chooseFolds(problem);
  const HeldOutPredictor heldOut(problem);
  problem.regression.fit(problem.baseModel(), problem.residuals, options, heldOut.stations(), heldOut.folds(),
                         feedback);
  HeldOutPredictor::refitWithoutFolds(problem, feedback);
  if (problem.fitter) leaveOutMisleadingTwins(problem, feedback);
  if (lacksCrossVariograms)
    feedback.warn(
        "VARIOGRAM has no cross-variograms, so the covariables are not used. Give the upper triangle by "
        "rows, or leave it unset.");
  feedback.progress(1);
  return problem;
}

}  // namespace curvekrige
