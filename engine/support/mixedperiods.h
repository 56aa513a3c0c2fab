// Periods in which other models stand in at some of the slices. Their errors are larger there, and persist in
// their own way, so each model's part is calibrated on its own held-out errors (parterrors.h).
#pragma once

#include "curvekrige/support/periods.h"

namespace curvekrige {

struct PeriodPart {
  const Periods *periods = nullptr;  ///< Calibrated for the model that stands in
  Matrix shares;                     ///< Places by slices: of the standard error, that is this model's
};

/// As `periods` gives it with errors, for a place or an area. `sums` has the same weights.
Distribution ofMixedPeriods(const Periods &periods, const PeriodSums &sums, std::vector<PeriodPart> standIns,
                            const Distribution &slices, bool isArea, const Cover &cover);

}  // namespace curvekrige
