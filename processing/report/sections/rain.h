// The report's section on the probability of rain and on the totals.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/input/data/sites.h"
#include "processing/report/page.h"

namespace curvekrige {

/// A sentence on both; empty unless the validation is of rain.
QString describeRain(const Matrix &observed, const Validation &validation);
void addRain(Page &page, const CurveLayer &layer, const Validation &validation);

}  // namespace curvekrige
