// Steps in a station's record against its neighbours, such as a move or a new instrument leaves.
//
// The record is pooled to months. Each station is compared with the weighted mean of its nearest neighbours
// that have a value, each less its usual difference from the station in that month of the year, and less its
// own trend against the others. So seasons cancel, and a neighbour that opens or closes leaves no step.
// segments.h finds the steps in that series.
//
// A step shows faintly at the neighbours too. So the strongest of a neighbourhood is taken first, and only if
// three fifths of the single neighbours that span it show at least half its size. It is then taken out of the
// record, and the neighbours are compared again. Amounts are compared by their logarithms.
//
// A sensor that sticks or changes its unit steps too, but no shift mends it. It is told by a part that is
// constant, by a slope on the network's curve that changes 1.4 times, or by a step that is twice the
// neighbours' whole range, or fivefold in amounts.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct Step {
  Index time = 0;   ///< The first after it
  double size = 0;  ///< After less before or, for amounts, the logarithm of after over before
};

struct SteppedStation {
  Index station = 0;
  std::vector<Step> steps;    ///< In order
  double strength = 0;        ///< The evidence over the least that counts, so above 1
  Vector times, differences;  ///< The station less its neighbours by month, in the units of `size`, with gaps
  bool isShift = true;        ///< False if the values change in more than their level
};

struct StepOptions {
  double year = 365.25;  ///< In the units of the times
  bool areAmounts = false;
};

/// Whether there are enough stations, years and values to tell a step from a season or a trend.
bool canShowSteps(Index stations, const Vector &times, const StepOptions &options);

/// `values` is stations by times, with kNoData at gaps. The result is in the stations' order.
std::vector<SteppedStation> findSteps(const Points &stations, const Vector &times, const Matrix &values,
                                      const StepOptions &options, const Feedback &feedback);

/// Brings the values before each step to the level of the latest, if that is all that changes.
void adjustForSteps(const SteppedStation &found, const StepOptions &options, Matrix &values);

}  // namespace curvekrige
