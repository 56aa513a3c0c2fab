// Simple kriging along a curve, in time proportional to its length.
//
// A series is y(t) = x(t) + noise, where x has mean zero and the covariance variance × exp(-|t - s| / range).
// Such an x is a Markov process, so the Kalman filter and smoother give its kriged values and variances
// exactly (Durbin and Koopman 2012, Time Series Analysis by State Space Methods, chapter 4). S below is the
// covariance matrix of the observed y.
#pragma once

#include <utility>

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct MarkovProcess {
  double variance = 0, range = 1, noise = 1;

  double sill() const { return variance + noise; }
  /// The correlation of x from each time to the next, and 0 after the last.
  Vector decays(const Vector &times) const;
};

/// By maximum likelihood. `series` has a row per time and a column per series, with kNoData at gaps. The
/// noise is at least `leastNoise`, which must be above 0.
MarkovProcess fitMarkovProcess(const Vector &times, const Matrix &series, double leastNoise,
                               const Budget &budget = usualBudget());

/// For one pattern of gaps. A value at a gap is never read.
class MarkovSmoother {
public:
  /// `noises` are the noise's variances by time, infinite at gaps. `decays` must outlive this.
  MarkovSmoother(const Vector &decays, double variance, const Vector &noises);
  /// With the process's noise wherever `observed` is not kNoData.
  MarkovSmoother(const Vector &decays, const MarkovProcess &process, const Vector &observed);

  /// Replaces each row y' by a row v', zero at gaps, such that v'v = y' S^-1 y.
  void whiten(MatrixRef rows) const;
  /// Y' S^-1 Y, where `rowAt(t)` gives Y's row as a vector of N numbers.
  template <int N, typename Row>
  Eigen::Matrix<double, N, N> products(const Row &rowAt) const {
    using Values = Eigen::Matrix<double, N, 1>;
    Eigen::Matrix<double, N, N> sums = Eigen::Matrix<double, N, N>::Zero();
    Values forecasts = Values::Zero();
    for (Index t = 0; t < mPrior.size(); ++t) {
      if (mPrecision[t] > 0) {
        const Values innovations = rowAt(t) - forecasts, weighted = mPrecision[t] * innovations;
        [&]<int... kColumn>(std::integer_sequence<int, kColumn...>) {
          ((sums.col(kColumn).template tail<N - kColumn / 2 * 2>() +=
            weighted[kColumn] * innovations.template tail<N - kColumn / 2 * 2>()),
           ...);
        }
        (std::make_integer_sequence<int, N>());
        forecasts += mPrior[t] * weighted;
      }
      forecasts *= mDecays[t];
    }
    return sums.template selfadjointView<Eigen::Lower>();
  }
  double logDeterminant() const;
  /// The kriged x at every time.
  Vector smooth(const Vector &values) const;
  /// Their kriging variances, without the noise.
  Vector variances() const;

private:
  const Vector &mDecays;
  Vector mPrior;      // the variance of x(t) given the earlier values
  Vector mPrecision;  // 1 / (that plus the noise); 0 at a gap
};

}  // namespace curvekrige
