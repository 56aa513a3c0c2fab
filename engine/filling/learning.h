// Fits the plain form of the model in spacetime.h to a record with gaps, by filling and fitting in turn.
//
// The variogram comes from the times and stations with the fewest gaps. The rest comes from the departures:
// each station less what all the others say of it, over the kriging error, which has the model's covariance
// along the curve. Its shapes are a level, the network's own swing, cycles (cycles.h) and the leading
// principal components of what is left, with the covariance that their coefficients have among the stations.
#pragma once

#include "curvekrige/filling/filling.h"

namespace curvekrige {

struct LearningOptions {
  bool cycles = true;
  /// From nearly the same values at the same stations, if there is one.
  const AnomalyCovariance *covariance = nullptr;
  double tolerance = kRoughTolerance;  ///< To which the result is solved
};

/// `observed` is as in Filling.
Filling learnFilling(std::shared_ptr<const StationLayout> layout, const Vector &times, Matrix observed,
                     const LearningOptions &options, const Budget &budget, const Feedback &feedback);

}  // namespace curvekrige
