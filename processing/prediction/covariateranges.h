// Where the places predicted have covariates beyond those of the stations, so that the drift is extrapolated.
#pragma once

#include "processing/prediction/outputs.h"

namespace curvekrige {

struct CovariateRange {
  QString name;
  double stationLow = 0, stationHigh = 0;
  double placeLow = kInfinity, placeHigh = -kInfinity;
  Matrix below, above;  ///< The coordinates of the sampled places beyond each end
  double share = 0;     ///< Of the sampled values, beyond either end
};

/// Samples the grid, or else the targets. Logs each covariate that leaves its range, and warns if that is
/// often or far.
std::vector<CovariateRange> checkCovariateRanges(Run &run, const LayerModel &fitted,
                                                 const PredictionOutputs &outputs);

}  // namespace curvekrige
