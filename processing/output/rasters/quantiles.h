// The names of quantiles' columns and bands.
#pragma once

#include "processing/output/rasters/rasters.h"

namespace curvekrige {

/// "q05", "q97_5"
QStringList quantileNames(const std::vector<double> &probabilities);
/// For each group, a band per slice. One group is a plain stack of slices, which plays in time.
Bands groupedBands(const QStringList &groups, const Slices &slices);

}  // namespace curvekrige
