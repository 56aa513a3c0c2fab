#include "tests/engine/ground/trial.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/simulation/simulator.h"
#include "curvekrige/support/areamean.h"
#include "curvekrige/support/periods.h"

namespace curvekrige::ground {
namespace {

constexpr double kConfidence = 0.9;
constexpr Index kRealisations = 59;  // of which the third and the third from last hold 90%

struct EnsembleScores {
  double crps = 0, coverage = 0;
};

// The CRPS is E|X - y| - E|X - X'| / 2, without the bias of a small ensemble.
EnsembleScores scoresOf(const std::vector<Matrix> &draws, const Matrix &truth) {
  EnsembleScores sums;
  const auto count = static_cast<double>(draws.size());
  std::vector<double> sorted(draws.size());
  for (Index k = 0; k < truth.size(); ++k) {
    std::ranges::transform(draws, sorted.begin(), [k](const Matrix &draw) { return draw(k); });
    std::ranges::sort(sorted);
    for (double rank = 0; const double value : sorted)
      sums.crps +=
          std::abs(value - truth(k)) / count - value * (2 * rank++ + 1 - count) / (count * (count - 1));
    sums.coverage += sorted[2] <= truth(k) && truth(k) <= sorted[sorted.size() - 3] ? 1 : 0;
  }
  const auto size = static_cast<double>(truth.size());
  return {sums.crps / size, sums.coverage / size};
}

using Summary = std::function<Matrix(const Matrix &atTargets)>;

double trueModelsCrps(const SimulatedNetwork &network, const Summary &summary) {
  std::vector<Matrix> draws(network.draws.size());
  std::ranges::transform(network.draws, draws.begin(), summary);
  return scoresOf(draws, summary(network.truth)).crps;
}

// The distributions are of consecutive rows of the summary.
Outcome outcomeOf(const std::vector<Distribution> &predicted, const SimulatedNetwork &network,
                  const Summary &summary) {
  const Matrix truth = summary(network.truth);
  const Index each = truth.rows() / std::ssize(predicted);
  ScoreSums sums(truth.rows());
  Indices rows = allIndices(each);
  for (const Distribution &one : predicted) {
    sums.add(rows, selectRows(truth, rows), one, kConfidence);
    for (Index &row : rows) row += each;
  }
  return {sums.pooled().crps / trueModelsCrps(network, summary), sums.pooled().coverage};
}

Matrix atPlaces(const Matrix &atTargets) { return atTargets.topRows(kPlaces); }

Outcome ofPeriods(const Fit &fit, const Distribution &slices, const SimulatedNetwork &network,
                  Feedback &feedback) {
  const Sample &stations = network.observations.primary;
  const Index half = stations.times.size() / 2;
  const Matrix weights = Matrix::NullaryExpr(2 * half, 2, [=](Index t, Index period) {
    return t / half == period ? 1 / static_cast<double>(half) : 0;
  });
  Periods periods(*fit.model, weights, true);
  periods.calibrate(HeldOutErrors::of(fit.model, stations.values, stations.times, {}, feedback));
  return outcomeOf({periods.ofPlaces(slices, true)}, network,
                   [&](const Matrix &atTargets) -> Matrix { return atPlaces(atTargets) * weights; });
}

Outcome ofAreas(const Predictor &predictor, const SimulatedNetwork &network) {
  std::vector<Distribution> means;
  Matrix weights = Matrix::Zero(kAreas, network.targets.rows());
  for (Index area = 0; area < kAreas; ++area) {
    Indices nodes = allIndices(kNodesAnArea);
    for (Index &node : nodes) node += kPlaces + area * kNodesAnArea;
    weights(area, nodes).setConstant(1.0 / kNodesAnArea);
    means.push_back(areaMean(predictor, {selectRows(network.targets, nodes), Vector::Ones(kNodesAnArea),
                                         network.covariates.rows(nodes)})
                        .distribution);
  }
  return outcomeOf(means, network, [&](const Matrix &atTargets) -> Matrix { return weights * atTargets; });
}

Outcome ofRealisations(const Fit &fit, const SimulatedNetwork &network, Feedback &feedback) {
  const Vector &times = fit.model->times;
  const Matrix all = Simulator(fit.model, times, {kRealisations, 1, true}, feedback)
                         .simulate(atPlaces(network.targets), network.covariates.rows(allIndices(kPlaces)));
  std::vector<Matrix> draws(kRealisations);
  for (Index r = 0; r < kRealisations; ++r) draws[r] = all.middleCols(r * times.size(), times.size());
  const EnsembleScores scores = scoresOf(draws, atPlaces(network.truth));
  return {scores.crps / trueModelsCrps(network, atPlaces), scores.coverage};
}

}  // namespace

Trial runTrial(const Recipe &recipe, Feedback &feedback) {
  const SimulatedNetwork network = simulateNetwork(recipe);
  FitOptions options;
  options.choosesTransform = true;
  const Fit fit = fitModel(network.observations, options, feedback);
  const Predictor predictor(fit.model, fit.model->times);
  const Distribution slices = predictor.distribution(
      atPlaces(network.targets), network.covariates.rows(allIndices(kPlaces)), {.deviation = true});
  ValidationOptions validation;
  validation.folds = {.scheme = FoldOptions::Scheme::Auto, .dropCovariables = true};
  const Scores claimed = crossValidate(fit, validation, feedback).pooled;
  const Matrix truth = atPlaces(network.truth);

  Trial trial;
  trial.points = outcomeOf({slices}, network, atPlaces);
  trial.periods = ofPeriods(fit, slices, network, feedback);
  trial.areas = ofAreas(predictor, network);
  trial.realisations = ofRealisations(fit, network, feedback);
  trial.claimedRatio = claimed.rmse / std::sqrt((slices.values() - truth).cwiseAbs2().mean());
  trial.claimedCoverage = claimed.coverage;
  trial.totalRatio = slices.mean().sum() / truth.sum();
  return trial;
}

}  // namespace curvekrige::ground
