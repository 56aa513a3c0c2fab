// The report of the predicting algorithms.
#pragma once

#include "curvekrige/validation/crossvalidation.h"
#include "processing/prediction/covariateranges.h"

namespace curvekrige {

/// What a run learnt about its model.
struct Findings {
  const Fit *fit = nullptr;  ///< Null for a saved model
  Validation validation;
  std::optional<Scores> plain;  ///< Of kriging without the covariates or covariables
};

/// A sentence on whether the extra data helped; empty without a comparison.
QString describeComparison(const Findings &findings);

QByteArray predictionReport(Run &run, const LayerModel &fitted, const PredictionOutputs &outputs,
                            const Findings &findings, const std::vector<CovariateRange> &ranges,
                            Feedback &progress);

}  // namespace curvekrige
