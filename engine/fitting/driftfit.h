// The third stage of a fit: the drift and the neighbourhoods, which all candidate models share.
#pragma once

#include "curvekrige/fitting/fill.h"
#include "curvekrige/fitting/problem.h"

namespace curvekrige {

/// Chooses the drift's terms, and leaves out covariates that cannot help. Lays out the network and the
/// validation stations. Takes off the values what is fitted before kriging: splines, slopes that
/// neighbourhoods share, and covariates that vary in time.
Problem fitDrift(FitTask task, FilledData filled, Feedback &feedback);

}  // namespace curvekrige
