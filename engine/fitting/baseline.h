// What the covariates and covariables gain over plain kriging.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"

namespace curvekrige {

/// The scores of plain kriging with the fit's `options`, at the stations and in the folds that gave `own`.
/// Empty where it cannot be fitted, which is logged. A long record is compared at a sample of its times, and
/// the errors are scaled by how those times compare with all.
std::optional<Scores> scoresOfPlainKriging(const Fit &fit, const FitOptions &options,
                                           const ValidationOptions &validation, const Validation &own,
                                           Feedback &feedback);

}  // namespace curvekrige
