// Times that few stations saw, or none.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// One or two stations cannot show how the stations differ at a time. So there, a filled value is given at
/// least the variance that the station's own record leaves (curves/timevariogram.h); each further station
/// takes three quarters off that, and half the network takes all. The excess joins `shared`.
///
/// The matrices are stations by times. Returns the times with under three stations at which that variance is,
/// for the median station, a large part of the data's own.
Indices widenThinSlices(const Vector &times, const Matrix &values, const Matrix &own, Matrix &shared,
                        const Budget &budget);

}  // namespace curvekrige
