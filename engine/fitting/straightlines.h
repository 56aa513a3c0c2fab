// What distances through the water gain over straight lines.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

/// Fits the observations again without their waters, and logs the RMSE of both fits, as a warning where
/// straight lines are clearly better. Does nothing for a fit without waters.
void compareWithStraightLines(const Fit &fit, const FitOptions &options, Feedback &feedback);

}  // namespace curvekrige
