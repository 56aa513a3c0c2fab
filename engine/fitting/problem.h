// The data made ready for fitting, which all candidate models share.
#pragma once

#include "curvekrige/fitting/covariables.h"
#include "curvekrige/fitting/regression.h"

namespace curvekrige {

struct Problem {
  /// Transforms, fills gaps, screens covariates and covariables, and takes off the regression.
  Problem(Observations givenObservations, FitOptions givenOptions, Feedback &feedback);

  Observations observations;
  FitOptions options;
  Model frame;  ///< What all candidate models share: all but the blocks and the calibration
  /// Transformed, without gaps, and less the regression: what is kriged.
  Matrix residuals;
  std::vector<Covariable> covariables;
  Regression regression;
  std::optional<VariogramFitter> fitter;  ///< Unless the variogram is given
  bool allEqual = false;                  ///< The curves do not differ

  Indices judges;  ///< The validation stations: all, or a sample of a large network
  Folds leaveOneOut;
  Refits refits;  ///< For `leaveOneOut`

  const Network &network() const { return *frame.network; }
  const Vector &times() const { return frame.times; }
  /// `residuals`, with kNoData where nothing was observed.
  Matrix observedResiduals() const;
};

}  // namespace curvekrige
