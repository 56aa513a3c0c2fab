#include "curvekrige/fitting/problem.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/gaps.h"
#include "curvekrige/validation/folds.h"

namespace curvekrige {
namespace {

// A variance costs stations² a cell from all of them. At about this many, that passes a solve among 32.
constexpr Index kMostStationsForGlobal = 800, kDefaultNeighbours = 32;

Index chooseNeighbours(const Network::Options &network, const FitOptions &options, Feedback &feedback) {
  Index stations = 0;
  for (const Points &set : network.sets) stations += set.rows();
  if (options.neighbours || std::isfinite(options.radius) || stations <= kMostStationsForGlobal)
    return options.neighbours.value_or(0);
  const Index count = std::max(kDefaultNeighbours, 8 * (1 + network.drift.cols()));
  feedback.info(concat("With ", stations, " stations, each prediction uses its ", count,
                       " nearest. NEIGHBOURS changes that."));
  return count;
}

void checkProblem(const Observations &observations, const FitOptions &options) {
  const Sample &primary = observations.primary;
  observations.validate();
  if (primary.xy.rows() < 3)
    throw InputError(concat("Kriging needs at least 3 distinct stations, and there are ", primary.xy.rows(),
                            ". Add stations."));
  if (!(options.radius > 0)) throw InputError("RADIUS must be above 0. Leave it unset for no limit.");
  Basis::linear(primary.times);
}

}  // namespace

Problem::Problem(Observations givenObservations, FitOptions givenOptions, Feedback &feedback)
    : observations(std::move(givenObservations)), options(std::move(givenOptions)) {
  const Sample &primary = observations.primary;
  checkProblem(observations, options);
  frame.space = observations.space;
  frame.times = primary.times;
  frame.transform = options.transform.fittedTo(primary.values, feedback);
  frame.covariates = observations.covariates;
  Network::Options layout{.sets = {frame.space.embed(primary.xy)},
                          .estimateMean = options.estimateMean,
                          .radius = options.radius};
  Phase filling(feedback, 0, 0.7);
  residuals = fillGaps(layout.sets[0], times(), frame.transform.forward(primary.values), filling);

  const Vector spans = residuals.colwise().maxCoeff() - residuals.colwise().minCoeff();
  const Index level = (spans.array() <= 1e-12 * residuals.row(0).cwiseAbs().transpose().array()).count();
  allEqual = level == times().size();
  if (allEqual)
    feedback.warn("All the stations have the same curve, so the map is that curve everywhere.");
  else if (level > 0)
    feedback.info(concat(level, " of the slices are constant: every station has the same value there."));

  covariables = prepareCovariables(observations, layout.sets[0], options, feedback);
  for (const Covariable &covariable : covariables) layout.sets.push_back(covariable.stations);
  regression = Regression(observations, options, layout.sets[0], frame, feedback);
  layout.drift = design(frame.drift, sideBySide(layout.sets[0], frame.covariates.fixed));
  layout.neighbours = chooseNeighbours(layout, options, feedback);
  if (layout.neighbours > 0 && layout.neighbours <= layout.drift.cols())
    throw InputError(concat("The drift has ", layout.drift.cols() + 1,
                            " terms, so NEIGHBOURS must be at least that. Raise it."));
  frame.network = std::make_shared<Network>(std::move(layout));
  if (allEqual && options.given.empty()) options.given.emplace_back();
  if (options.given.empty()) fitter.emplace(network().stations(), network().options().drift);

  judges = sampleIndices(primary.xy.rows(), std::clamp<Index>(2000000 / times().size(), 200, 2000));
  leaveOneOut = makeFolds(network(), {});
  regression.fit(frame, residuals, options, judges, leaveOneOut, feedback);
  refits = regression.refit(frame, leaveOneOut[0], feedback);
  feedback.progress(1);
}

Matrix Problem::observedResiduals() const {
  return observations.primary.values.array().isNaN().select(kNoData, residuals);
}

}  // namespace curvekrige
