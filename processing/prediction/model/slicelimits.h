// Keeps a slip in the step of SLICES from filling the memory.
#pragma once

#include "processing/input/data/limits.h"
#include "processing/input/time/times.h"

namespace curvekrige {

/// Returns `slices`, or refuses more of them than can be predicted from these curves.
inline const SliceOptions &withinLimits(const SliceOptions &slices, const CurveLayer &observed) {
  if (!slices.times.isEmpty())
    input::checkSliceLimits(observed.sites.size(), observed.slices.times.size(),
                            chooseTimes(slices, observed.slices).size());
  return slices;
}

}  // namespace curvekrige
