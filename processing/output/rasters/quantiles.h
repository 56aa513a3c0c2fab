// The names of quantiles' columns and bands.
#pragma once

#include "processing/output/rasters/rasters.h"

namespace curvekrige {

/// "q05", "q97_5"
QStringList quantileNames(const std::vector<double> &probabilities);
/// One group is a plain stack of slices, which plays in time.
Bands groupedBands(const SliceGroups &groups);

}  // namespace curvekrige
