// Where the places predicted have covariates beyond those of the stations, so that the drift is extrapolated.
#pragma once

#include "processing/prediction/outputs/outputs.h"
#include "processing/report/sections/drift.h"

namespace curvekrige {

/// Samples the grid, or else the targets. Logs each covariate that leaves its range, and warns if that is
/// often or far.
std::vector<CovariateRange> checkCovariateRanges(const LayerModel &fitted, const PredictionOutputs &outputs,
                                                 Feedback &feedback);

}  // namespace curvekrige
