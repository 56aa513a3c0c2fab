// The verdict on suspected faults. Medians name the suspects (robust/grosserrors.h), as no fault can hide
// another from them. The model is fitted without those, and its own distribution then decides: on the model's
// scale, a fault lies over 4 standard errors from its prediction, and a faulty station does in root mean
// square.
//
// Rain's faults show only in totals, so they are not tried again.
#pragma once

#include "curvekrige/fitting/fit.h"
#include "curvekrige/robust/grosserrors.h"

namespace curvekrige {

/// Those of the fit's faults that its distribution finds plausible.
GrossErrors clearedSuspects(const Fit &fit, const Feedback &feedback);

}  // namespace curvekrige
