// The index of each period in each realisation, for a strip of places.
#pragma once

#include "curvekrige/indices/plan.h"
#include "curvekrige/kernels/draws.h"
#include "curvekrige/laws/latentcurves.h"

namespace curvekrige {

/// A strip for each period or season, with a column per draw. kNoData marks what has no value.
using IndexDraws = std::vector<Strip>;

/// Immutable and thread-safe.
class IndexCalculator {
public:
  /// `plan` must outlive this. A value within `rounding` of the limit counts as equal to it.
  IndexCalculator(const IndexPlan &plan, double rounding);

  /// For kStripPlaces places from `first` on, or as many as are left, with the errors of drawErrors(). Gaps
  /// are passed over. A period that has less than `leastShare` of its weight gets no value.
  IndexDraws draw(const LatentCurves &curves, Index first, const Eigen::ArrayXXf &errors,
                  double leastShare) const;
  /// The same of the centres alone, in kDrawsAtOnce equal columns.
  IndexDraws ofKnown(const LatentCurves &curves, Index first, double leastShare) const;

private:
  /// 1 where there is a value and else 0: of the slices once they have their window, and of the steps.
  struct Presence {
    Strip slices, steps;
  };
  struct Buffers {
    Strip slices, room, steps;
  };

  Presence presenceOf(Strip known) const;
  /// A period's steps, from curves that start at the record's first slice.
  DrawnCurves stepsOf(DrawnCurves curves, const IndexPeriod &period, const Presence &present,
                      Buffers &buffers) const;
  void pool(const float *slices, const Pool &pool, const Presence &present, float *step) const;
  Reduction reductionOf(Index period, const Strip &weights) const;

  const IndexPlan &mPlan;
  float mLimit;                            // moved by the rounding
  std::vector<Eigen::ArrayXf> mWeights;    // by period
  std::vector<Eigen::ArrayXf> mPositions;  // negative for First
  std::vector<float> mWholeWeights;        // of the steps that a curve without gaps has
};

}  // namespace curvekrige
