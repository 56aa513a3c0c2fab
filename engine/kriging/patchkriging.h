// The kriging weights of neighbouring cells, for any number of slices to share.
#pragma once

#include "curvekrige/core/lazy.h"
#include "curvekrige/kernels/lowrank.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

/// For the first predicted variable.
struct PatchWeights {
  LowRankWeights ofRows;
  Vector variances;  ///< Empty unless asked for
  Indices unknown;   ///< The targets that cannot be predicted. Their weights are zero
};

/// Thread-safe.
class PatchKriging {
public:
  /// Of a prediction, in deviations of the data, at the worst cell. A typical one has a fifth of that.
  static constexpr double kTolerance = 1e-5;

  /// `kriging` is from Kriging::create(), and must outlive this.
  explicit PatchKriging(const Kriging &kriging) : mKriging(kriging) {}

  /// `tolerance` is like kTolerance; with 0 the weights are not compressed. With a `varianceTolerance` above
  /// 0 it gives the kriging variances too, to within about that share.
  PatchWeights weigh(const Targets &targets, double tolerance, double varianceTolerance,
                     const Feedback &feedback) const;

private:
  const Kriging &mKriging;
  Lazy<Matrix> mTests;  // with all stations as neighbours, the dual of testSigns()
};

}  // namespace curvekrige
