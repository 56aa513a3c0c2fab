// The observations that are left when a fold is held out, for fitting a model anew.
#pragma once

#include "curvekrige/fitting/problem.h"

namespace curvekrige {

Indices stationsInFold(const Indices &labels, Index fold);

/// `primary` and `covariates` stand for the problem's own, at all its stations and at any of its times.
/// Stations that have no values in `primary` are left out too.
Observations withoutFold(const Problem &problem, const Sample &primary, const Covariates &covariates,
                         const Folds &folds, Index fold);

}  // namespace curvekrige
