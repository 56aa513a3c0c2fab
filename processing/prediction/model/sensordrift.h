// Chooses between cokriging and the drift of engine/fitting/sensors.h, where a covariable has many stations.
#pragma once

#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

/// Like fitModel(). If covariables with many stations predict held-out stations better as a drift, the fit
/// is of that model, and they are appended to `fitted.drift`. A stated method or variogram is always
/// cokriging.
Fit fitWithCovariables(LayerModel &fitted, Observations observations, const FitOptions &options,
                       Feedback &feedback);

}  // namespace curvekrige
