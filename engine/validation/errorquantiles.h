// The shape of held-out errors, which sets the intervals (Calibration in model/model.h).
//
// Each function takes observed less predicted in standard errors, stations by times, with kNoData where
// nothing was scored. Their quantiles lean towards the normal ones where they are few.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// Of errors on any scale.
double rootMeanSquare(const Matrix &errors);

Vector wideningOf(const Matrix &errors, const Budget &budget);

/// Empty unless skewed quantiles score better than symmetric ones. They are judged by the pinball loss at 5,
/// 25, 75 and 95% (Koenker and Bassett 1978, Econometrica 46), and the stations must agree on the gain.
Vector skewedQuantilesOf(const Matrix &errors, const Budget &budget);

}  // namespace curvekrige
