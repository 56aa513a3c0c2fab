// A layer to read, with what the user has said about it.
#pragma once

#include "processing/input/prepare/breaks.h"
#include "processing/input/prepare/owntimes.h"
#include "processing/input/sources/source.h"

namespace curvekrige {

struct LayerInput {
  input::LayerSource source;
  input::ReadSettings settings;
  bool accompaniesStations = false;  ///< Whether its points must line up with those of another input
  /// Holds the values where it is set, and `source` then only the stations.
  std::optional<input::LayerSource> table;
  input::Breaks breaks = input::Breaks::Ignore;
};

struct ReadOptions {
  bool mergeTwins = true;
  Index fewestStations = 3;
  input::OwnTimes ownTimes = input::OwnTimes::Regrid;
  bool isCircular = false;          ///< The values are degrees, and are averaged the short way round
  bool integratesHorizons = false;  ///< Even horizons that all stations share become splines
};

}  // namespace curvekrige
