#include "curvekrige/validation/errorquantiles.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices, checked against the coverages in docs/accuracy.md.
constexpr double kPriorErrors = 20;  // the weight of the normal curve in the quantiles
constexpr Index kLevels = 500;
// In standard errors. Fitted quantiles gain half of their own significance, so this is about three.
constexpr double kLeastGain = 1.5;

class Ranked {
public:
  Ranked(const Matrix &errors, const Budget &budget) {
    std::ranges::copy_if(errors.reshaped(), std::back_inserter(mValues),
                         [](double error) { return !std::isnan(error); });
    // The quantiles of 500 levels need no more.
    if (const size_t stride = mValues.size() / budget.valuesRanked; stride > 1) {
      for (size_t k = 0; k < mValues.size() / stride; ++k)
        mValues[k] = mValues[k * stride + k * 7919 % stride];
      mValues.resize(mValues.size() / stride);
    }
    std::ranges::sort(mValues);
  }

  // A new error is one more draw than these are.
  double at(double level, double normal) const {
    const auto count = static_cast<double>(mValues.size());
    const double seen =
        mValues.empty() ? 0 : mValues[std::min(mValues.size() - 1, static_cast<size_t>(level * (count + 1)))];
    return std::lerp(normal, seen, count / (count + kPriorErrors));
  }

private:
  std::vector<double> mValues;
};

double levelOf(Index k) { return (static_cast<double>(k) + 0.5) / kLevels; }

}  // namespace

double rootMeanSquare(const Matrix &errors) {
  const auto missing = errors.array().isNaN();
  return std::sqrt(missing.select(0, errors).squaredNorm() / static_cast<double>((!missing).count()));
}

Vector wideningOf(const Matrix &errors, const Budget &budget) {
  const Ranked sizes(errors.cwiseAbs(), budget);
  Vector widening(kLevels);
  for (Index k = 0; k < kLevels; ++k) {
    const double normal = normalQuantile((1 + levelOf(k)) / 2);
    widening[k] = sizes.at(levelOf(k), normal) / normal;
  }
  return widening;
}

Vector skewedQuantilesOf(const Matrix &errors, const Budget &budget) {
  const Ranked sizes(errors.cwiseAbs(), budget), signedErrors(errors, budget);
  Vector gains = Vector::Zero(errors.rows());
  for (const double level : {0.05, 0.25, 0.75, 0.95}) {
    const auto loss = [&](double quantile) -> Vector {
      const Eigen::ArrayXXd above = errors.array().isNaN().select(0, errors.array() - quantile);
      return (above.abs() + (2 * level - 1) * above).rowwise().sum();
    };
    const double normal = normalQuantile(level);
    gains += loss(std::copysign(sizes.at(std::abs(2 * level - 1), std::abs(normal)), normal)) -
             loss(signedErrors.at(level, normal));
  }
  if (!(gains.sum() > kLeastGain * centred(gains).norm())) return {};
  Vector quantiles(kLevels);
  for (Index k = 0; k < kLevels; ++k) quantiles[k] = signedErrors.at(levelOf(k), normalQuantile(levelOf(k)));
  return quantiles;
}

}  // namespace curvekrige
