// What each covariate adds on held-out stations.
//
// The validation stations are kriged without their folds, by the fit's leading variogram, once with all the
// covariates and once without some. Those leave the drift and the variogram, and all else stays as it was
// fitted. So where two covariates say much the same, each adds little.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

/// Covariates that are left out together, by their places.
struct CovariateSet {
  Indices fixed, varying;
};

/// For each set, the RMSE without it over that with all, less 1. The errors are on the transformed scale, at
/// a sample of a long record's times.
Vector covariateGains(const Fit &fit, const std::vector<CovariateSet> &sets, const Feedback &feedback);

}  // namespace curvekrige
