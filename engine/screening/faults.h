// Names what is wrong with a curve.
#pragma once

#include "curvekrige/screening/screening.h"

namespace curvekrige {

/// The longest run of one value, as a fault of the kind Stuck, and the number of values in it. Gaps do not
/// end a run.
std::pair<Fault, Index> longestRun(const Vector &curve);

/// The simplest account of a curve that disagrees with its prediction. `deviations` are the usual errors.
Fault diagnose(const Vector &curve, const Vector &predicted, const Vector &deviations);

}  // namespace curvekrige
