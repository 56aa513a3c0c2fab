// Kriging that gives the weights of neighbouring cells, for any number of slices to share.
#pragma once

#include "curvekrige/kernels/lowrank.h"
#include "curvekrige/kriging/kriging.h"

namespace curvekrige {

/// Every Kriging that create() makes is one of these.
class PatchKriging : public Kriging {
public:
  /// Of a prediction, in deviations of the data, at the worst cell. A typical one has a fifth of that.
  static constexpr double kTolerance = 1e-5;

  /// For the first predicted variable.
  struct Weights {
    LowRankWeights ofRows;
    Vector variances;  ///< Empty unless asked for
    Indices unknown;   ///< The targets that cannot be predicted. Their weights are zero
  };

  /// `tolerance` is like kTolerance; with 0 the weights are not compressed. With a `varianceTolerance` above
  /// 0 it gives the kriging variances too, to within about that share.
  virtual Weights weigh(const Targets &targets, double tolerance, double varianceTolerance,
                        const Feedback &feedback) const = 0;

protected:
  using Kriging::Kriging;
};

}  // namespace curvekrige
