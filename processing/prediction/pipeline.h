// The steps that krige, ked and cokrige share. They differ only in the parameters that they declare.
#pragma once

#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

/// All that follows an algorithm's inputs and METHOD: the model, where and when, validation, and the outputs.
void declarePrediction(Declaration &declaration);
/// The result CV_RMSE_PLAIN, for algorithms that draw on more than INPUT.
void declareComparison(Declaration &declaration);
/// OUTPUT_REPORT, and the results VARIOGRAM and METHOD.
void declareModelReport(Declaration &declaration);

/// Reads, fits, cross-validates, and writes what was asked for.
void fitAndPredict(Run &run);
/// The same from the saved model in INPUT.
void loadAndPredict(Run &run);

}  // namespace curvekrige
