// A station's verdict in words.
#pragma once

#include "curvekrige/screening/screening.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

/// One fixed word, for filters: stuck, unit, scale, offset, spike, pattern, level or shape. Empty without a
/// flag.
QString kindOf(const Verdict &verdict);

/// A sentence for each test that the station fails.
QString reasonFor(const Screening &screening, Index station, const Slices &slices);

}  // namespace curvekrige
