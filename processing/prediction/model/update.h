// OBSERVATIONS: new times at a saved model's stations.
#pragma once

#include "processing/prediction/model/layermodel.h"

namespace curvekrige {

struct NewObservations {
  LayerInput table;
  bool statesConversion = false;  ///< Whether SCALE or OFFSET is set. Otherwise the model's own apply
  bool robust = true;             ///< Whether gross errors are set aside
};

/// Replaces the model by one of the new values and some of its record (engine/fitting/update.h), and keeps
/// the old one as `saved`. Returns the positions of the old times among the new model's.
Indices addObservations(LayerModel &fitted, const NewObservations &observations, Feedback &feedback);

/// The layer with all the times that the model answers for, for choosing slices and periods. Its values are
/// those of `observed` alone.
CurveLayer withSavedTimes(const LayerModel &fitted);

}  // namespace curvekrige
