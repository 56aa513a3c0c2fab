// W of spacetime.h: the Kalman filter's standardised one-step errors of a series without gaps.
#pragma once

#include "curvekrige/curves/markov.h"
#include "curvekrige/kernels/lanes.h"

namespace curvekrige {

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

  void apply(const LanesRef &series) const { whitenLanes(series, mSteps); }
  void applyTransposed(const LanesRef &series) const { whitenLanesTransposed(series, mSteps); }

  /// By time, about the precision of a value given all the others.
  Vector precisions() const { return mSteps.row(0).array().square() * (1 + mSteps.row(2).array().square()); }

private:
  Eigen::Matrix3Xd mSteps;
};

}  // namespace curvekrige
