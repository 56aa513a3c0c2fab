// How far a model's data may be from the truth: by an instrument's error, a fault, or a filled gap.
//
// A measurement error joins the diagonal of the kriging system, and so lowers the station's weight. A faulty
// station has an infinite one. A filled value is the conditional mean of a missing one, so it keeps its
// weight w_i, and by the law of total variance a prediction gains the variance of the sum of w_i times the
// fills' errors:
//
//   the sum of w_i² own_i(t)  +  (the sum of w_i sqrt(shared_i(t)))².
//
// That takes the `own` parts as independent, and the `shared` parts as fully correlated among the stations
// that have weight (Little and Rubin 2002, Statistical Analysis with Missing Data, chapter 5, gives the
// principle).
#pragma once

#include <memory>

#include "curvekrige/curves/timevariogram.h"

namespace curvekrige {

struct Cell {
  Index station = 0, time = 0;
};

/// On the transformed scale. Any part may be empty.
struct ObservationErrors {
  Vector stations;                 ///< The variance of each station's values; infinite for a faulty station
  std::vector<Cell> faultyValues;  ///< Treated as gaps
  /// The variances of filled values and other estimates, stations by times, and zero where a value was
  /// observed. Both or neither.
  std::shared_ptr<const Matrix> own, shared;
  Indices unsupported;       ///< The times at which too few stations have values to predict or to score
  TimeVariogram alongCurve;  ///< For slices in holes between the times

  bool isFaulty(Index station) const { return stations.size() > 0 && std::isinf(stations[station]); }
  /// Of the first `count` stations, those that are not faulty.
  Indices soundStations(Index count) const;
  /// `observed` (stations by times) with kNoData for faulty values, for estimates and at unsupported times.
  Matrix scorable(Matrix observed) const;
  /// For slices that lie in a hole, a step about twice as long as those around it or longer, the variance of
  /// the curves there given their values on both sides. Zero for the others.
  Vector varianceInHoles(const Vector &times, const Vector &slices) const;
};

}  // namespace curvekrige
