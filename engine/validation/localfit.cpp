#include "curvekrige/validation/localfit.h"

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/scaledinverse.h"
#include "curvekrige/prediction/localfeatures.h"

namespace curvekrige {
namespace {

// Round choices. Halving or doubling any one moves the interval scores of docs/accuracy.md by under 1% on
// average.
constexpr double kDegrees = 5;
constexpr double kObservationsAStation = 2;
constexpr double kPriorDeviation = 0.5;     // of the coefficient of a feature that is a logarithm
constexpr double kPriorOfCovariates = 0.3;  // of their joint effect, a deviation from their means
constexpr double kCovariateReach =
    1.5;  // deviations, of all covariates together, at which a weight has about halved
constexpr double kLevelShift = 0.1;  // of the mean, so that a prediction near zero is no extreme
constexpr Index kFewestStations = 6;
constexpr int kSteps = 25;

LocalVariance withoutCoefficients(const Model &model, const Targets &targets, const Matrix &observed,
                                  Matrix errors) {
  LocalVariance local{targets.heldOut, std::move(errors)};
  const Matrix &covariates = targets.covariates;
  local.covariateScales = Vector::Constant(covariates.cols(), kInfinity);
  Indices used = allIndices(covariates.cols());
  std::erase_if(used, [&](Index k) { return !model.leansOn(k) || centred(covariates.col(k)).norm() == 0; });
  for (const Index k : used)
    local.covariateScales[k] =
        kCovariateReach * centred(covariates.col(k)).norm() *
        std::sqrt(static_cast<double>(used.size()) / static_cast<double>(covariates.rows()));
  const auto missing = observed.array().isNaN();
  if (model.transform.kind == Transform::Kind::None && !(observed.array() < 0).any() &&
      (observed.array() > 0).any()) {
    local.levels = missing.select(0, observed).colwise().sum().array() /
                   (!missing).cast<double>().colwise().sum().max(1);
    local.levelShift = kLevelShift * local.levels.mean();
  }
  return local;
}

// By Fisher scoring. The features are centred, but for the first.
Vector likeliestCoefficients(const Matrix &features, const Eigen::ArrayXd &squares, const Vector &weights,
                             const Vector &precisions) {
  Matrix information =
      kDegrees / (2 * kDegrees + 6) * innerProducts(weights.asDiagonal() * features, features);
  information.diagonal() += precisions;
  const Matrix inverse = scaledInverse(information);
  Vector coefficients = Vector::Zero(features.cols());
  for (int step = 0; step < kSteps; ++step) {
    const Eigen::ArrayXd ratios = squares * (-product(features, coefficients).array()).exp();
    const Vector scores = weights.array() * ((kDegrees + 1) * ratios / (kDegrees + ratios) - 1) / 2;
    coefficients +=
        0.7 * product(inverse, innerProducts(features, scores) - precisions.cwiseProduct(coefficients));
  }
  return coefficients;
}

}  // namespace

Matrix fitLocalVariance(Model &model, const Targets &targets, const Latent &heldOut, const Matrix &observed,
                        Matrix errors, const Budget &budget) {
  using enum LocalVariance::Feature;
  // An error of exactly zero comes from ties, as on a dry day, and has no density.
  const Eigen::ArrayXX<bool> usable = errors.array().abs() > 1e-9;
  if (usable.rowwise().any().count() < kFewestStations) return {};
  const bool isLong = budget.isLongRecord(usable.cols(), usable.count());
  if (isLong) keepFewDigits(errors);
  LocalVariance &local = model.localVariance =
      withoutCoefficients(model, targets, observed, std::move(errors));
  const LocalFeatures source(model, model.times);

  const Index width = kFirstOfCovariates + targets.covariates.cols(),
              mostEach = budget.localVarianceTimes.forItemsOf(usable.rows());
  Matrix features(std::min(usable.count(), mostEach * usable.rows()), width);
  Vector squares(features.rows()), weights(features.rows());
  Index rows = 0;
  source.forEach(targets, heldOut, [&](Index i, const LocalFeatures::Place &place) {
    Indices times = allIndices(usable.cols());
    std::erase_if(times, [&](Index t) { return !usable(i, t); });
    const Indices chosen = sampleIndices(std::ssize(times), mostEach);
    for (const Index k : chosen) {
      features.row(rows) = place.fixed;
      features(rows, kSliceRoughness) = place.roughness[times[k]];
      features(rows, kLevel) = place.levels[times[k]];
      squares[rows] = std::pow(local.errors(i, times[k]), 2);
      weights[rows++] = std::min(1.0, kObservationsAStation / static_cast<double>(chosen.size()));
    }
  });
  features.conservativeResize(rows, width);
  local.low = features.colwise().minCoeff();
  local.high = features.colwise().maxCoeff();
  Eigen::RowVectorXd means = features.colwise().mean();
  means[kConstant] = 0;
  Vector precisions = Vector::Constant(width, std::pow(kPriorDeviation, -2));
  precisions[kConstant] = 0;
  for (Index k = 0; k < targets.covariates.cols(); ++k) {
    const double scale = local.covariateScales[k];
    if (std::isfinite(scale))
      precisions[kFirstOfCovariates + k] = std::pow(scale / kCovariateReach / kPriorOfCovariates, 2);
    else
      features.col(kFirstOfCovariates + k).setConstant(means[kFirstOfCovariates + k]);
  }
  local.coefficients =
      likeliestCoefficients(features.rowwise() - means, squares.head(rows), weights.head(rows), precisions);
  local.coefficients[kConstant] = -means.dot(local.coefficients);

  // The fit follows the usual errors, and a standard error answers for the wild ones too. So it counts only
  // as far as it raises the normal likelihood.
  Matrix logarithms = source.factors(targets, heldOut).array().log();
  const Index stride = isLong ? budget.localVarianceStride : 1;
  std::vector<std::pair<double, double>> sample;  // of squared errors, and their factors' logarithms
  for (Index t = 0; t < usable.cols(); t += stride)
    for (Index k = t * usable.rows(); k < (t + 1) * usable.rows(); ++k)
      if (usable(k)) sample.emplace_back(local.errors(k) * local.errors(k), logarithms(k));
  const auto scaleAt = [&](double power) {
    double scaled = 0, plain = 0;
    for (const auto &[square, logarithm] : sample) {
      scaled += square * std::exp(-power * logarithm);
      plain += square;
    }
    return scaled / plain;
  };
  double meanLogarithm = 0;
  for (const auto &pair : sample) meanLogarithm += pair.second / static_cast<double>(sample.size());
  const auto deviance = [&](double power) { return std::log(scaleAt(power)) + power * meanLogarithm; };
  const double power = std::ranges::min(std::array{1.0, 0.8, 0.6, 0.4, 0.2, 0.1, 0.0}, {}, deviance),
               scale = scaleAt(power);
  if (!(power > 0 && scale > 0 && std::isfinite(scale))) {
    local = {};
    return {};
  }
  local.coefficients *= power;
  local.coefficients[kConstant] += std::log(scale);
  logarithms = scale * (power * logarithms.array()).exp();
  return logarithms;
}

}  // namespace curvekrige
