#include "curvekrige/curves/markov.h"

#include "curvekrige/core/optimise.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

/// The sums over the rows of log det S and of y' S^-1 y, for a variance of 1. The rows are filtered side by
/// side, and their one-step variances multiplied up, which spares most logarithms.
std::pair<double, double> likelihoodOf(const Vector &decays, double noise, const Matrix &rows) {
  struct State {
    double prior = 1, forecast = 0, product = 1;
  };
  constexpr Index kFactors = 32;  // which cannot overflow
  std::vector<State> states(rows.rows());
  double logDeterminant = 0, squares = 0;
  for (Index t = 0; t < rows.cols(); ++t) {
    const double *value = rows.col(t).data(), decay = decays[t];
    for (State &state : states) {
      if (const double innovation = *value++ - state.forecast; !std::isnan(innovation)) {
        const double total = state.prior + noise, precision = 1 / total;
        state.product *= total;
        squares += innovation * innovation * precision;
        state.forecast += state.prior * precision * innovation;
        state.prior *= noise * precision;
      }
      state.forecast *= decay;
      state.prior = 1 + decay * decay * (state.prior - 1);
    }
    if ((t + 1) % kFactors == 0 || t + 1 == rows.cols())
      for (State &state : states) logDeterminant += std::log(std::exchange(state.product, 1));
  }
  return {logDeterminant, squares};
}

}  // namespace

Vector MarkovProcess::decays(const Vector &times) const {
  Vector result = Vector::Zero(times.size());
  for (Index t = 0; t + 1 < times.size(); ++t) {
    const double step = times[t + 1] - times[t];
    result[t] = t > 0 && step == times[t] - times[t - 1] ? result[t - 1] : std::exp(-step / range);
  }
  return result;
}

MarkovProcess fitMarkovProcess(const Vector &times, const Matrix &series, double leastNoise,
                               const Budget &budget) {
  const Matrix some =
      selectColumns(series, sampleIndices(series.cols(), budget.markovSeries.forItemsOf(times.size())));
  const auto count = static_cast<double>((!some.array().isNaN()).count());
  const double meanSquare = some.array().isNaN().select(0, some).squaredNorm() / std::max(1.0, count);
  if (times.size() < 3 || meanSquare <= leastNoise) return {.noise = std::max(leastNoise, meanSquare)};

  // The parameters are the logarithms of the range in steps, and of the noise over the variance.
  const double span = times[times.size() - 1] - times[0], step = span / static_cast<double>(times.size() - 1);
  const Matrix byTime = transposed(some);
  double scale = 0;
  const auto unitAt = [&](const Vector &at) {
    return MarkovProcess{1, step * std::exp(at[0]), std::exp(at[1])};
  };
  const auto deviance = [&](const Vector &at) {
    const MarkovProcess unit = unitAt(at);
    const auto [logDeterminant, squares] = likelihoodOf(unit.decays(times), unit.noise, byTime);
    scale = squares / count;
    return logDeterminant / count + std::log(scale / meanSquare);
  };
  const double longest = std::log(2 * span / step);
  Minimum best;
  for (const double range : {0.0, longest / 2, longest - 1}) {
    for (const double noise : {-4.0, 0.0}) {
      const Vector at{{range, noise}};
      if (const double value = deviance(at); value < best.value) best = {at, value};
    }
  }
  best = minimise(deviance, best.at, {Vector{{-1.5, -9}}, Vector{{longest, 4}}, 0.05, 40});
  deviance(best.at);
  const MarkovProcess unit = unitAt(best.at);
  return {scale, unit.range, std::max(leastNoise, scale * unit.noise)};
}

MarkovSmoother::MarkovSmoother(const Vector &decays, double variance, const Vector &noises)
    : mDecays(decays), mPrior(decays.size()), mPrecision(decays.size()) {
  double prior = variance;
  for (Index t = 0; t < decays.size(); ++t) {
    mPrior[t] = prior;
    mPrecision[t] = 1 / (prior + noises[t]);
    if (mPrecision[t] > 0) prior *= noises[t] * mPrecision[t];
    prior = variance + decays[t] * decays[t] * (prior - variance);
  }
}

MarkovSmoother::MarkovSmoother(const Vector &decays, const MarkovProcess &process, const Vector &observed)
    : MarkovSmoother(
          decays, process.variance,
          observed.array().isNaN().select(kInfinity, Vector::Constant(observed.size(), process.noise))) {}

void MarkovSmoother::whiten(MatrixRef rows) const {
  Vector forecasts = Vector::Zero(rows.rows());
  for (Index t = 0; t < rows.cols(); ++t) {
    const double gain = mPrior[t] * mPrecision[t], root = std::sqrt(mPrecision[t]);
    double *values = rows.col(t).data();
    for (Index k = 0; k < rows.rows(); ++k) {
      const double innovation = root > 0 ? values[k] - forecasts[k] : 0;
      forecasts[k] = mDecays[t] * (forecasts[k] + gain * innovation);
      values[k] = root * innovation;
    }
  }
}

double MarkovSmoother::logDeterminant() const {
  return -(mPrecision.array() > 0).select(mPrecision, 1).array().log().sum();
}

Vector MarkovSmoother::smooth(const Vector &values) const {
  Vector result(values.size());
  double forecast = 0;
  for (Index t = 0; t < values.size(); ++t) {
    result[t] = forecast;
    const double gain = mPrior[t] * mPrecision[t];
    forecast = mDecays[t] * (1 - gain) * forecast + (mPrecision[t] > 0 ? mDecays[t] * gain * values[t] : 0);
  }
  double later = 0;  // the innovations from t on, weighted
  for (Index t = values.size() - 1; t >= 0; --t) {
    later *= mDecays[t] * (1 - mPrior[t] * mPrecision[t]);
    later += mPrecision[t] > 0 ? mPrecision[t] * (values[t] - result[t]) : 0;
    result[t] += mPrior[t] * later;
  }
  return result;
}

Vector MarkovSmoother::variances() const {
  Vector result(mPrior.size());
  double information = 0;
  for (Index t = result.size() - 1; t >= 0; --t) {
    const double carried = mDecays[t] * (1 - mPrior[t] * mPrecision[t]);
    information = mPrecision[t] + carried * carried * information;
    result[t] = std::max(0.0, mPrior[t] * (1 - mPrior[t] * information));
  }
  return result;
}

}  // namespace curvekrige
