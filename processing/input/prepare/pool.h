// Combines the values that fall in one period.
#pragma once

#include "processing/input/prepare/calendar.h"

namespace curvekrige::input {

/// Leaves one record for each station and distinct time. It is a gap if the station has less than `coverage`
/// of the values that the fullest station has there.
void pool(Readings &observations, Index stations, Statistic statistic, double coverage, Feedback &feedback);

/// Makes one record of those of a station at one time, and warns, as they may be events or a row given twice.
void addUpRepeats(Readings &observations, Feedback &feedback);

}  // namespace curvekrige::input
