// The maps with which a prediction's report opens.
#pragma once

#include "processing/prediction/outputs/outputs.h"
#include "processing/report/page.h"

namespace curvekrige {

/// A few slices and their standard errors, on a coarse copy of the grid. Adds nothing if a covariate is known
/// only at points.
void addPredictionMaps(Page &page, const LayerModel &fitted, const PredictionOutputs &outputs,
                       Feedback &progress);

}  // namespace curvekrige
