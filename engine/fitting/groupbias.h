// Finds groups of instruments that differ by a bias, which their stated errors cannot allow for.
//
// The groups are runs of like errors. Kriging mixes them, so a bias b gives held-out stations of two groups
// errors whose medians differ by about b.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

/// Warns of each group that differs from the most precise one. Does nothing without stated errors.
void warnOfBiasedGroups(const Fit &fit, Feedback &feedback);

}  // namespace curvekrige
