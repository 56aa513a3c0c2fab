// COMPARE and BASELINE: which periods recur each year, and which of them make a normal or a trend.
#pragma once

#include "processing/indices/calendar.h"

namespace curvekrige {

/// Sets the periods' seasons and years. For a normal or a trend, the calendar's outputs become the seasons.
/// `periods` is the text of PERIODS, in lower case.
void setBaseline(const QString &baseline, const QString &periods, const PeriodPlan &divided,
                 IndexCalendar &calendar, Feedback &feedback);

}  // namespace curvekrige
