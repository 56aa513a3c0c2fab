// The job of simulate.
#pragma once

#include "processing/common/log.h"
#include "processing/simulation/options.h"

namespace curvekrige {

/// Returns the variogram used.
QString simulateCurves(const SimulateOptions &options, Log &feedback);

}  // namespace curvekrige
