// Tells a plume's source from stations in a wrong unit. Both read many times the network's usual level, but
// only a source raises the stations around it too.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// A station is hot if its median is ten times the usual one, and raised from the root of ten. This says
/// whether three or more are raised, and most of the hot ones have a raised one among their three nearest.
bool hasHotSpots(const Points &stations, const Matrix &values, const Feedback &feedback);

}  // namespace curvekrige
