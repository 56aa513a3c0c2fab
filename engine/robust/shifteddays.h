// Daily rain that a gauge books a day early or late, as when a morning's reading goes to the day before.
//
// The reference is the median of the roots at the nearest five gauges that have a value. Each day has a cost
// for each lag of -1, 0 and 1: the gauge's root less the reference at that lag, without its sign. The run of
// lags with the least cost, where each change of lag costs as much as eight wet days tell, comes from the
// Viterbi algorithm. A stretch counts if it has 15 wet days, and its lag leaves under 0.6 of the cost of
// none.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct ShiftedDays {
  Index station = 0, first = 0, last = 0;  ///< The last two are positions among the times
  int lag = 0;                             ///< 1 if the rain belongs a day later, and -1 if a day earlier
  double strength = 0;                     ///< The evidence over the least that counts, so above 1
};

/// `times` count days, and `values` is stations by times. Finds nothing unless most steps are a day.
std::vector<ShiftedDays> findShiftedDays(const Points &stations, const Vector &times, const Matrix &values,
                                         const Feedback &feedback);

/// Moves the values to their days. The day that is left becomes a gap.
void adjustForShift(const ShiftedDays &shift, const Vector &times, Matrix &values);

}  // namespace curvekrige
