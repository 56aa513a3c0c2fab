// Removes the stations and times that cannot be used, and says which.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/data/sites.h"
#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// The sites that have a place. A latitude beyond 90 is refused.
Indices placedSites(const Sites &sites, Feedback &feedback);

/// Drops the stations that have no value before they get a row of gaps each: a list may hold a whole world's.
void dropUnread(Sites &sites, Readings &observations, Feedback &feedback);

/// Drops those that have no place, unless that is all of them.
void dropUnplaced(Sites &sites, Readings &observations, Feedback &feedback);

/// Drops stations with no place or no value, and the times before the first value and after the last.
void dropEmpty(CurveLayer &layer, Feedback &feedback);

/// Averages the stations at one place into the first of them.
void mergeTwins(CurveLayer &layer, bool isCircular, Feedback &feedback);

}  // namespace curvekrige::input
