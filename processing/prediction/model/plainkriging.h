// What the covariates and covariables gain.
#pragma once

#include "curvekrige/validation/crossvalidation.h"

namespace curvekrige {

/// The scores of plain kriging, at the stations and in the folds of `own`. Empty where it cannot be fitted. A
/// long record is compared at a sample of its times, and the errors are scaled by how those times compare
/// with all.
std::optional<Scores> scoresOfPlainKriging(const Fit &fit, FitOptions options,
                                           const ValidationOptions &validation, const Validation &own,
                                           Feedback &progress);

}  // namespace curvekrige
