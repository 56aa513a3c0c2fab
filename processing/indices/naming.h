// What an index is called, its unit, and its colours.
#pragma once

#include "processing/indices/calendar.h"
#include "processing/output/styles/style.h"

namespace curvekrige {

/// Such as "TMIN: count below 0, trend over 1991-2020" in "days per year".
Variable nameIndex(const IndexCalendar &calendar, const Variable &observed);
/// Comparisons diverge, with blue for wetter or colder.
Style styleOfIndex(const IndexPlan &plan, bool isRain);

}  // namespace curvekrige
