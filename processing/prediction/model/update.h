// OBSERVATIONS: new times at a saved model's stations.
#pragma once

#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

struct UpdatedTimes {
  Vector added;
  Indices old;  ///< Among the times of the new model
};

/// Replaces the model by one of the new values and some of its record (engine/fitting/update.h).
UpdatedTimes addObservations(LayerModel &fitted, const LayerInput &table, bool robust, Feedback &feedback);

}  // namespace curvekrige
