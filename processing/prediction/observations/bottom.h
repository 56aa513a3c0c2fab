// BOTTOM: the sea floor or bedrock, at which curves stop.
#pragma once

#include "processing/prediction/observations/drift.h"

namespace curvekrige {

struct Bottom {
  DriftSource source;
  double factor = 1;  ///< From the raster's values to the curves' depths

  /// Tells elevations from depths by the values at the stations, and warns where the casts go far below it.
  static Bottom of(DriftSource source, const CurveLayer &observed, Feedback &feedback);

  /// kNoData where the raster has none.
  Vector at(const Matrix &xy, const Crs &crs) const {
    return factor * source.raster.value().sample(xy, crs).col(0);
  }
};

}  // namespace curvekrige
