// The report of curvekrige:outliers.
#pragma once

#include "curvekrige/screening/screening.h"
#include "processing/input/sites.h"
#include "processing/run.h"

namespace curvekrige {

QByteArray outlierReport(const Run &run, const CurveLayer &layer, const Screening &screening, double fence);

}  // namespace curvekrige
