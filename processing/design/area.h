// Candidates and targets that come from the area, the candidates' costs and the targets' weights.
#pragma once

#include "processing/design/options.h"
#include "processing/input/data/sites.h"
#include "processing/output/grid/grid.h"

namespace curvekrige {

/// The grid, masked by the points' convex hull if the user has named no area and the hull has one.
Grid areaOf(const GridOptions &options, Grid grid, const Matrix &points, Feedback &feedback);

/// Points evenly spread over the grid's extent, inside its mask.
Sites areaCandidates(const DesignOptions &options, const Grid &grid, const Feedback &feedback);
/// The same, but never on a candidate. Under WEIGHTS there are more than areaTargetCount(), to be merged.
Sites areaTargets(const DesignOptions &options, const Grid &grid, const Feedback &feedback);
Index areaTargetCount(const DesignOptions &options);

/// The candidates that lie inside MASK, if that is set.
Sites insideMask(const std::optional<MaskSource> &source, const Sites &candidates, Feedback &feedback);

/// The candidates that have a cost in that field. The others are named, and a negative cost is refused.
Sites withCosts(const Sites &candidates, const QString &field, Feedback &feedback);

/// The product of WEIGHT_FIELD and WEIGHTS, as far as they are set. No data counts as 0.
Vector readWeights(const DesignOptions &options, const Sites &targets, Feedback &feedback);

}  // namespace curvekrige
