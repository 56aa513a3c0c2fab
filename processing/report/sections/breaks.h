// The report's section on steps and shifted days.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/report/page.h"

namespace curvekrige {

/// Adds nothing if no record is broken.
void addBreaks(Page &page, const CurveLayer &layer);

}  // namespace curvekrige
