// Recursions along the curve, for several stations side by side, so that no step waits for the one before.
#pragma once

#include "curvekrige/curves/markov.h"

namespace curvekrige {

inline constexpr int kLanes = 8;

/// A row per series and a column per time.
template <int N>
using Series = Eigen::Matrix<double, N, Eigen::Dynamic>;
using Lanes = Series<kLanes>;

/// W of spacetime.h: the Kalman filter's standardised one-step errors of a series without gaps.
class Whitening {
public:
  Whitening(const Vector &times, const MarkovProcess &process) : mSteps(3, times.size()) {
    const Vector decays = process.decays(times);
    double prior = process.variance;
    for (Index t = 0; t < times.size(); ++t) {
      const double total = prior + process.noise, gain = prior / total;
      mSteps.col(t) << 1 / std::sqrt(total), decays[t] * (1 - gain), decays[t] * gain;
      prior = process.variance + decays[t] * decays[t] * (gain * process.noise - process.variance);
    }
  }

  template <int N>
  void apply(Series<N> &series) const {
    Eigen::Matrix<double, N, 1> forecast = Eigen::Matrix<double, N, 1>::Zero(), value;
    for (Index t = 0; t < series.cols(); ++t) {
      const double root = mSteps(0, t), kept = mSteps(1, t), taken = mSteps(2, t);
      value = series.col(t);
      series.col(t) = root * (value - forecast);
      forecast = kept * forecast + taken * value;
    }
  }

  template <int N>
  void applyTransposed(Series<N> &series) const {
    Eigen::Matrix<double, N, 1> later = Eigen::Matrix<double, N, 1>::Zero(), value;
    for (Index t = series.cols() - 1; t >= 0; --t) {
      const double root = mSteps(0, t), kept = mSteps(1, t), taken = mSteps(2, t);
      value = root * series.col(t);
      series.col(t) = value + taken * later;
      later = kept * later - value;
    }
  }

  /// By time, about the precision of a value given all the others.
  Vector precisions() const { return mSteps.row(0).array().square() * (1 + mSteps.row(2).array().square()); }

private:
  Series<3> mSteps;
};

/// The covariance C of a Markov process, without its noise, given noisy observations of it. Given those it is
/// a Markov chain again: backwards, x(t) is J(t) x(t + 1) plus an error of variance s(t).
template <int N>
class Bridges {
public:
  /// `precisions` are those of the observations, and 0 at gaps.
  Bridges(const Vector &decays, double variance, const Series<N> &precisions)
      : mGains(N, decays.size()), mVariances(N, decays.size()) {
    Column prior = Column::Constant(variance);
    for (Index t = 0; t < decays.size(); ++t) {
      const Column known = prior / (1 + prior * precisions.col(t).array());
      const double fresh = variance * (1 - decays[t] * decays[t]) + kTiny;
      prior = decays[t] * decays[t] * known + fresh;
      const Column share = known / prior;
      mGains.col(t) = decays[t] * share;
      mVariances.col(t) = fresh * share;
    }
  }

  /// series = C series
  void apply(Series<N> &series) const {
    Column carried = Column::Zero();
    for (Index t = 0; t < series.cols(); ++t) {
      carried += series.col(t).array() + kTiny;
      series.col(t) = carried * mVariances.col(t).array();
      carried *= mGains.col(t).array();
    }
    for (Index t = series.cols() - 1; t >= 0; --t)
      series.col(t) = carried = series.col(t).array() + mGains.col(t).array() * carried;
  }

  /// C's diagonal.
  Series<N> variances() const {
    Series<N> result = mVariances;
    for (Index t = result.cols() - 2; t >= 0; --t)
      result.col(t) += mGains.col(t).cwiseAbs2().cwiseProduct(result.col(t + 1));
    return result;
  }

private:
  using Column = Eigen::Array<double, N, 1>;
  static constexpr double kTiny = 1e-100;  // keeps fading sums off the slow, subnormal numbers

  Series<N> mGains, mVariances;
};

}  // namespace curvekrige
