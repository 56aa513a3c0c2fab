// The kriging system of system.h for a few stations and targets, of which a map has millions.
#pragma once

#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/solver/system.h"

namespace curvekrige {

/// K, F' and each target's c' are rows of one panel, so one Cholesky pass factorises K and whitens the rest.
/// Its memory only grows, so keep one for each thread and reuse it.
class NeighbourhoodSystem {
public:
  /// What the caller fills. All start as zeros.
  struct Blocks {
    MatrixRef covariances;        ///< K, of which the lower triangle counts
    MatrixRef drift;              ///< F', terms by stations
    MatrixRef targetCovariances;  ///< c', targets by stations
    MatrixRef targetDrift;        ///< f', targets by terms
  };

  /// Calls `fill(blocks)`, and again for each jitter that it has to try. Throws SingularError.
  template <typename Fill>
  void factorise(Index stations, Index terms, Index targets, const Fill &fill) {
    for (const double jitter : kJitters) {
      Blocks blocks = start(stations, terms, targets);
      fill(blocks);
      if (tryToFactorise(jitter)) return;
    }
    throw SingularError();
  }

  /// Sets weights() to a target's, and returns its kriging variance.
  double solve(Index target, double targetVariance);
  Eigen::Map<const Vector> weights() const { return {mWeights.data(), mStations}; }

private:
  Blocks start(Index stations, Index terms, Index targets);
  bool tryToFactorise(double jitter);
  Eigen::Map<Matrix> panel() { return {mPanel.data(), paddedRows(mStations + mTerms + mTargets), mStations}; }
  Eigen::Map<Matrix> drift() { return {mDrift.data(), mStations, mTerms}; }
  Eigen::Map<Matrix> targetDrift() { return {mTargetDrift.data(), mTargets, mTerms}; }

  Index mStations = 0, mTerms = 0, mTargets = 0;
  Vector mPanel, mDrift, mTargetDrift, mWhitened, mWeights;
};

}  // namespace curvekrige
