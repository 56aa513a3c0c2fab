// Shrunk slopes (variogram.h) in the fit of a variogram.
//
// Their variances are found beforehand, relative to each other (drift/shrinkage.h). REML then fits one factor
// for them all, together with the shape and the nugget. Least squares fits none.
#pragma once

#include "curvekrige/variogram/fit.h"

namespace curvekrige {

/// The fitter's variograms gain the `slopes`, which read its covariates. The sills are first guesses, as
/// shares of the semivariance at the stations' typical spacing.
VariogramFitter withShrunkSlopes(VariogramFitter fitter, Variogram slopes);

inline bool isFittedByLeastSquares(const VariogramOptions &options) {
  return options.fit == FitMethod::Wls || options.fit == FitMethod::Ols;
}

}  // namespace curvekrige
