// Shrunk slopes that come off the data before kriging (drift/straight.h), where the variogram cannot hold
// them: a neighbourhood has too few stations to tell them, and least squares cannot fit their variance.
#pragma once

#include "curvekrige/fitting/regression.h"

namespace curvekrige {

/// Regression::fitSlopesOnce(), with a term for each of the `shrunk` slopes. They are as withShrunkSlopes()
/// takes them, and `names` are those of the covariates.
void shrinkSlopesOnce(Regression &regression, Model &model, const Variogram &shrunk,
                      const std::vector<std::string> &names);

/// Those slopes; none unless that was called.
const Variogram &slopesShrunkOnce(const Regression &regression);

}  // namespace curvekrige
