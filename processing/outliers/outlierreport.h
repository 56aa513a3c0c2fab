// The report of curvekrige:outliers.
#pragma once

#include "curvekrige/screening/screening.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

QByteArray outlierReport(const CurveLayer &layer, const Screening &screening, double fence,
                         const QStringList &warnings);

}  // namespace curvekrige
