// OBSERVATIONS: new times at a saved model's stations.
#pragma once

#include "processing/prediction/layermodel.h"

namespace curvekrige {

/// Replaces the model by one of the new values and some of its record (engine/fitting/update.h). Returns the
/// new times.
Vector addObservations(LayerModel &fitted, const LayerInput &table, bool robust, Feedback &feedback);

}  // namespace curvekrige
