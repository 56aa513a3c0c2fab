// The report of the predicting algorithms.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/prediction/outputs/covariateranges.h"

namespace curvekrige {

/// What a run learnt about its model.
struct Findings {
  const Fit *fit = nullptr;  ///< Null for a saved model
  ValidationOptions scheme;
  Validation validation;
  std::vector<CovariateRange> ranges;
  std::optional<Scores> plain;  ///< Of kriging without the covariates or covariables
};

/// A sentence on whether the extra data helped; empty without a comparison.
QString describeComparison(const Findings &findings);

QByteArray predictionReport(const QString &title, const LayerModel &fitted, const PredictionOutputs &outputs,
                            const Findings &findings, const QStringList &warnings, Feedback &progress);

}  // namespace curvekrige
