// The report's section on cross-validation.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/input/data/sites.h"
#include "processing/report/page.h"

namespace curvekrige {

/// `plain` adds a row for kriging without the extra data, and `scheme` says how stations were held out.
void addErrors(Page &page, const CurveLayer &layer, const Validation &validation,
               const std::optional<Scores> &plain, const QString &scheme);

}  // namespace curvekrige
