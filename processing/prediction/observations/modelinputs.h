// What design and simulation share: a spatial model, fitted to stations or given without any, and its places.
#pragma once

#include "processing/output/grid/options.h"
#include "processing/prediction/observations/observations.h"

namespace curvekrige {

struct ModelInputs {
  std::optional<LayerInput> stations, targets;
  Crs crs;  ///< Stated for layers that have none
  GridOptions grid;
  ObservationOptions observations;
  FitOptions fit;

  bool hasVariogram() const { return !fit.given.empty(); }
};

}  // namespace curvekrige
