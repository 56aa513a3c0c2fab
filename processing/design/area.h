// Candidates and targets that come from the area, and the targets' weights.
#pragma once

#include "processing/input/sites.h"
#include "processing/output/grid.h"

namespace curvekrige {

/// The grid, masked by the points' convex hull if the user has named no area and the hull has one.
Grid areaOf(Run &run, Grid grid, const Matrix &points);

/// Points evenly spread over the grid's extent, inside its mask.
Sites areaCandidates(Run &run, const Grid &grid);
/// The same, but never on a candidate. Under WEIGHTS there are more than areaTargetCount(), to be merged.
Sites areaTargets(Run &run, const Grid &grid);
Index areaTargetCount(const Run &run);

/// The candidates that lie inside MASK, if that is set.
Sites insideMask(Run &run, const Sites &candidates);

/// The product of WEIGHT_FIELD and WEIGHTS, as far as they are set. No data counts as 0.
Vector readWeights(Run &run, const Sites &targets);

}  // namespace curvekrige
