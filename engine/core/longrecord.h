// What lets the cost of a long record grow slowly: samples of its times, and numbers of few digits.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// About `count` of the times, in 7 runs from the first to the last. Runs keep the steps from one time to the
/// next.
Indices runsOfTimes(Index times, Index count);

/// Keeps 10 binary digits, which is plenty for a variance or a standardised error, and which compresses well.
void keepFewDigits(Matrix &values);

}  // namespace curvekrige
