// Stations that are each visited at times of their own, in a table whose size follows the number of visits.
//
// Where every time can have a slice, it does. Otherwise each visit goes to the nearest of some even slices,
// and its value changes by as much as the curve that all stations share does in between. No value is
// invented.
#pragma once

#include "processing/input/layout/observations.h"
#include "processing/input/prepare/owntimes.h"

namespace curvekrige::input {

/// The times must be sorted.
bool canKeepOwnTimes(const Readings &observations, Index stations, OwnTimes wanted);

/// Moves the visits to as many slices as their number pays for, and to at least `fewest`. Several visits of a
/// station to one slice are averaged.
void shareSlices(Readings &observations, Index stations, Index fewest, Feedback &feedback);

}  // namespace curvekrige::input
