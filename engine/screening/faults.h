// Names what is wrong with a curve.
//
// With e = curve - predicted, the first of these that holds is the diagnosis:
//
//   Unit, Scale  undoing it leaves standardised errors with a root mean square below 3, and below a third
//                of e's; a factor must also cut their spread to 0.7 of e's
//   Offset       |mean of e| is above 1.5 times its spread
//   Spike        one time holds over 0.6 of the squares of e about its median
//   Offset       |median of e| is above 0.7 of its root mean square
//   Shape        otherwise
//
// The rules are CurveKrige's own, and the numbers round choices. They name a fault, and never raise a flag.
#pragma once

#include "curvekrige/screening/screening.h"

namespace curvekrige {

/// The longest run of one value, as a fault of the kind Stuck, and the number of values in it. Gaps do not
/// end a run.
std::pair<Fault, Index> longestRun(const Vector &curve);

/// The simplest account of a curve that disagrees with its prediction. `deviations` are the usual errors.
Fault diagnose(const Vector &curve, const Vector &predicted, const Vector &deviations);

}  // namespace curvekrige
