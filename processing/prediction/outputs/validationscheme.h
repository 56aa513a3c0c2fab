// Cross-validation is to score what the user gets, so it follows what the predicted places have.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/prediction/outputs/outputs.h"

namespace curvekrige {

/// The options with their automatic parts settled. Held-out stations lose their covariables and their
/// measured covariate curves, unless only TARGETS are predicted and most of those have them, or
/// `dropsCovariables` says otherwise. A given variogram is validated as in the textbooks, so that other
/// programs can confirm the scores.
ValidationOptions settleValidation(ValidationOptions options, const LayerModel &fitted,
                                   const PredictionOutputs &outputs, std::optional<bool> dropsCovariables,
                                   const Feedback &feedback);

/// For the cross-validation of a saved model, whose drift is not fitted again.
void warnIfDriftHasSeenStations(const Model &model, Feedback &feedback);

}  // namespace curvekrige
