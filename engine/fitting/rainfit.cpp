#include "curvekrige/fitting/rainfit.h"

#include "curvekrige/core/optimise.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/traits.h"
#include "curvekrige/filling/ratios.h"
#include "curvekrige/fitting/krigedcovariates.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/laws/censored.h"
#include "curvekrige/prediction/rainfeatures.h"

namespace curvekrige {
namespace {

constexpr double kPriorPrecision = 10;  // of each coefficient; a round choice

// The one distribution that has the record's share of wet values and its mean.
void setUsual(RainModel &rain) {
  const auto count = static_cast<double>((!rain.amounts.array().isNaN()).count());
  const double share = (static_cast<double>((rain.amounts.array() > 0).count()) + 0.5) / (count + 1),
               score = normalQuantile(share);
  double low = 0, high = 10;
  for (int step = 0; step < 40; ++step) {
    rain.usualDeviation = (low + high) / 2;
    rain.usualCentre = rain.cutoff + score * rain.usualDeviation;
    (momentsAbove(rain.cutoff, rain.usualCentre, rain.usualDeviation)[2] < share ? low : high) =
        rain.usualDeviation;
  }
}

RainModel withoutCoefficients(const Model &model, const Problem &problem, const Latent &heldOut,
                              const Matrix &scored) {
  RainModel rain{trustedValues(problem)};
  rain.unit = meanWet(rain.amounts);
  rain.cutoff =
      std::sqrt((rain.amounts.array() > 0).select(rain.amounts, rain.unit).minCoeff() / rain.unit / 2);
  // That of stations strewn evenly, as pairs of gauges would shrink the distance to the nearest.
  const Points &stations = model.network->stations();
  std::vector<double> spans;
  const Points some = selectRows(stations, problem.validationStations());
  const NeighbourIndex index(stations);
  std::vector<Neighbour> found;
  for (const auto &place : some.rowwise()) {
    index.find(place, {4}, found);
    spans.push_back(std::sqrt(found.back().squaredDistance));
  }
  rain.spacing = quantile(spans, 0.5) / 2;
  rain.reliability = Vector::Ones(stations.rows());
  if (problem.errors.stations.size() > 0) {
    const Eigen::ArrayXXd squares = (heldOut.values - scored).array().square();
    const double usual =
        squares.isNaN().select(0, squares).sum() / static_cast<double>((!squares.isNaN()).count() + 1) +
        1e-300;
    rain.reliability = usual / (usual + problem.errors.stations.array());
  }
  for (const Term &term : model.varying.terms)
    if (model.covariates.varying[term.inputs[0]].minCoeff() >= 0) rain.series.push_back(term.inputs[0]);
  rain.seriesUnits.resize(std::ssize(rain.series));
  for (Index k = 0; const Index series : rain.series)
    rain.seriesUnits[k++] = meanWet(model.covariates.varying[series]);
  setUsual(rain);
  return rain;
}

struct Training {
  Matrix ofCentre, ofDeviation;
  Vector roots, weights;
};

Training trainingValues(const Model &model, const Problem &problem, const Latent &heldOut,
                        const Matrix &observed) {
  const Index mostEach = std::min(observed.cols(), problem.budget().rainTimes.forItemsOf(observed.rows())),
              most = mostEach * observed.rows();
  Training training{Matrix(most, model.rain.centreFeatures()), Matrix(most, RainModel::kDeviationFeatures),
                    Vector(most), Vector(most)};
  Index rows = 0;
  const RainFeatures features(model, model.times);
  const Indices &times = features.wetSlices();
  features.forEach(heldOut, [&](Index i, const RainFeatures::Place &place) {
    Indices chosen = shuffledIndices(std::ssize(times), i);
    std::erase_if(chosen, [&](Index k) {
      return std::isnan(observed(i, times[k])) || place.states[k] != RainFeatures::State::Usual;
    });
    chosen.resize(std::min(mostEach, std::ssize(chosen)));
    for (const Index k : chosen) {
      training.ofCentre.row(rows) = place.ofCentre.row(k).cast<double>();
      training.ofDeviation.row(rows) = place.ofDeviation.row(k).cast<double>();
      training.weights[rows] = problem.scoreWeights[i];
      training.roots[rows++] = std::sqrt(observed(i, times[k]) / model.rain.unit);
    }
  });
  return {training.ofCentre.topRows(rows), training.ofDeviation.topRows(rows), training.roots.head(rows),
          training.weights.head(rows)};
}

// Columns in which the features and the prior are together orthonormal, so that the search has no narrow
// valleys.
Matrix axesOf(const Matrix &features) {
  const auto [values, vectors] =
      symmetricEigenpairs(innerProducts(features, features) +
                          kPriorPrecision * Matrix::Identity(features.cols(), features.cols()));
  return vectors * values.cwiseSqrt().cwiseInverse().asDiagonal();
}

void fitCoefficients(RainModel &rain, const Training &training, const Feedback &feedback) {
  const Index first = training.ofCentre.cols(), second = training.ofDeviation.cols(),
              rows = training.roots.size();
  Vector prior = Vector::Zero(first + second);
  prior[0] = -0.4;
  prior[RainFeatures::kKrigedRoot] = prior[RainFeatures::kNearRoot] = prior[RainFeatures::kNearWet] = 0.45;
  prior[first] = std::log(0.4);
  Matrix axes = Matrix::Zero(first + second, first + second);
  axes.topLeftCorner(first, first) = rows > 0 ? axesOf(training.ofCentre) : Matrix::Zero(first, first);
  axes.bottomRightCorner(second, second) =
      rows > 0 ? axesOf(training.ofDeviation) : Matrix::Zero(second, second);

  Vector byCentre(rows), byDeviation(rows), slope(first + second);
  const auto deviance = [&](const Vector &at, Vector &gradient) {
    feedback.throwIfCancelled();
    const Vector step = axes.lazyProduct(at), all = prior + step;
    const Vector centres = product(training.ofCentre, all.head(first)),
                 logs = product(training.ofDeviation, all.tail(second));
    double total = kPriorPrecision * step.squaredNorm() / 2;
    for (Index k = 0; k < rows; ++k) {
      const bool isWet = training.roots[k] > 0;
      const double precision = std::exp(-logs[k]),
                   score = ((isWet ? training.roots[k] : rain.cutoff) - centres[k]) * precision;
      // Far below, the chance and the density underflow, and their ratio is the score.
      const double chance = isWet || score < -20 ? 0 : normalAbove(-score),
                   pull = chance > 0 ? -normalDensity(score) / chance : score;
      total +=
          training.weights[k] * (chance > 0 ? -std::log(chance) : score * score / 2 + (isWet ? logs[k] : 0));
      byCentre[k] = -training.weights[k] * pull * precision;
      byDeviation[k] = training.weights[k] * ((isWet ? 1 : 0) - pull * score);
    }
    slope << innerProducts(training.ofCentre, byCentre), innerProducts(training.ofDeviation, byDeviation);
    gradient = axes.transpose().lazyProduct(slope + kPriorPrecision * step);
    return total;
  };
  Vector best = prior;
  if (const Vector bound = Vector::Constant(prior.size(), 1e4); rows > 0)
    best += axes.lazyProduct(
        minimiseWithGradient(deviance, Vector::Zero(prior.size()), {-bound, bound, 1e-7, 200}).at);
  rain.centre = best.head(first);
  rain.deviation = best.tail(second);
  rain.low = rows > 0 ? Vector(training.ofDeviation.colwise().minCoeff()) : Vector::Ones(second);
  rain.high = rows > 0 ? Vector(training.ofDeviation.colwise().maxCoeff()) : Vector::Ones(second);
}

// Pooled over three amounts: any rain, and the lower quartile and the median of the wet ones.
void fitCorrelations(RainModel &rain, const Distribution &heldOut, const Matrix &observed,
                     const Budget &budget) {
  std::vector<double> wet = sampleOfValues(observed, budget);
  std::erase_if(wet, [](double amount) { return amount <= 0; });
  if (wet.empty() || observed.cols() < 2) return;
  const Index last = observed.cols() - 1;
  double excess = 0, lasting = 0, next = 0, nextExpected = 0;
  for (const double amount : {0.0, quantile(wet, 0.25), quantile(wet, 0.5)}) {
    const Eigen::ArrayXXd chances = heldOut.probabilityAbove(amount);
    const auto counted = !observed.array().isNaN() && chances > 1e-9 && chances < 1 - 1e-9;
    const Eigen::ArrayXXd errors = counted.select((observed.array() > amount).cast<double>() - chances, 0),
                          densities = counted.select(chances, 0).unaryExpr([](double p) {
                            return p > 0 ? normalDensity(normalQuantile(p)) : 0;
                          });
    excess += errors.rowwise().sum().square().sum() - errors.square().sum();
    lasting += densities.rowwise().sum().square().sum() - densities.square().sum();
    next += (errors.leftCols(last) * errors.rightCols(last)).sum();
    nextExpected += (densities.leftCols(last) * densities.rightCols(last)).sum();
  }
  if (lasting > 0) rain.lasting = std::clamp(excess / lasting, 0.0, 0.9);
  if (nextExpected > 0)
    rain.persistence = std::clamp((next / nextExpected - rain.lasting) / (1 - rain.lasting), 0.0, 0.95);
}

}  // namespace

void fitRain(Model &model, const Problem &problem, const HeldOutPredictor &heldOut, Latent kriged,
             const Feedback &feedback) {
  const Matrix amounts = scoredValues(problem);
  RainModel &rain = model.rain = withoutCoefficients(model, problem, kriged, amounts);
  kriged.targets = heldOut.targets();
  kriged.covariates = model.covariates.rows(heldOut.stations());
  // The spread of rain is learnt here alone, so the gauges must lack what a map's cells lack.
  if (const std::optional<Covariates> asInCells = krigedCovariates(model, {}, feedback)) {
    const auto drift = [&] {
      return combineFeatures(model.varying.features(kriged.covariates.varying), model.varying.coefficients);
    };
    const Matrix measured = drift();
    kriged.covariates = asInCells->rows(heldOut.stations());
    kriged.values += drift() - measured;
  }
  fitCoefficients(rain, trainingValues(model, problem, kriged, amounts), feedback);

  const Distribution predicted = RainFeatures(model, model.times).distribution(kriged);
  const Matrix means = problem.scoreWeights.asDiagonal() * predicted.mean(),
               observed = problem.scoreWeights.asDiagonal() * amounts;
  const auto scored = !(means - observed).array().isNaN();
  // A few wet values' worth of prior, as one storm would otherwise set the factor of a short record.
  const double prior = 10 * rain.unit;
  rain.totalFactor = (scored.select(observed, 0).sum() + prior) / (scored.select(means, 0).sum() + prior);
  fitCorrelations(rain, predicted, amounts, problem.budget());
}

}  // namespace curvekrige
