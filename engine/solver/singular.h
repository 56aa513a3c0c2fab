// The error of a kriging system that has no solution.
#pragma once

#include "curvekrige/core/error.h"

namespace curvekrige {

/// The covariance matrix of the stations is not positive definite.
class SingularError : public InputError {
public:
  SingularError()
      : InputError(
            "The kriging system is singular: the variogram is too smooth for stations this close, or the "
            "cross-variograms are too strong for the direct ones. Add a nugget to VARIOGRAM.") {}
};

}  // namespace curvekrige
