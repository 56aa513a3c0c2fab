// The report's sections on the drift.
#pragma once

#include "curvekrige/diagnostics/effects.h"
#include "processing/prediction/covariateranges.h"
#include "processing/report/page.h"

namespace curvekrige {

/// `unit` is that of the distances. Adds nothing without effects.
void addDriftEffects(Page &page, const std::vector<DriftEffect> &effects, const CurveLayer &layer,
                     const QString &unit, double confidence);
/// Adds nothing without ranges.
void addCovariateRanges(Page &page, const std::vector<CovariateRange> &ranges, const Sites &stations);

}  // namespace curvekrige
