// Decides how each covariate serves the curves: as numbers or classes, how it is sampled, and which bands
// belong to which slices.
#pragma once

#include "processing/prediction/observations/observations.h"

namespace curvekrige {

/// The rasters, the fields beyond them, and then an indicator for each class of the categorical rasters. A
/// raster with several bands is a series over the layer's times.
std::vector<DriftSource> driftSources(const ObservationOptions &options, const CurveLayer &layer,
                                      Feedback &feedback);

}  // namespace curvekrige
