// Running totals, such as a gauge's rain since midnight.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Warns if the values rise or stay, and only now and then drop back to start again.
void warnOfRunningTotal(Readings &observations, Feedback &feedback);

/// Replaces each reading by what was added since the one before, over the span between the two. A total
/// starts again where it drops by more than half, and every day if it mostly does so at one time of day. A
/// smaller drop is noise, and nothing is added until the total has passed its earlier height. A drop that is
/// followed at once by that height is a gap.
void takeDifferences(Readings &observations, const QStringList &ids, Feedback &feedback);

}  // namespace curvekrige::input
