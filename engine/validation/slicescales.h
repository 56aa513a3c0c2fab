// Step 2 of calibration.h: a factor for each slice's variance.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// By time, over the stations that have a held-out error then.
struct SliceSums {
  Vector counts, ratios, variances;  ///< n, the sum of r, and the sum of the variances that r is over
};

/// By time. A slice's factor is its total over its weight, and both are zero where nothing is known.
struct SliceScales {
  SliceScales(const SliceSums &sums, Index stations);

  Vector factors() const { return (weights.array() > 0).select(totals.cwiseQuotient(weights), 1); }

  Vector totals, weights;
};

}  // namespace curvekrige
