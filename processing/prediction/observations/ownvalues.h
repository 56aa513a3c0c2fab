// Checks the points' own values of a covariate against its raster.
#pragma once

#include "processing/prediction/observations/drift.h"

namespace curvekrige {

/// Warns if the field and the raster seem to have different units, or else names the stations whose value
/// lies far outside those of the cells around them. Both mislead, as slopes are fitted to the one and applied
/// to the other.
void compareOwnValues(const DriftSource &source, const Sites &stations, Feedback &feedback);
/// Only the first of those. One target may well differ from its cell, as a hut on a peak does.
void compareTargetValues(const DriftSource &source, const Sites &targets, Feedback &feedback);

}  // namespace curvekrige
