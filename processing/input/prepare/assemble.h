// Lays observations out as a matrix.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/layout/observations.h"
#include "processing/input/prepare/owntimes.h"

namespace curvekrige::input {

/// Sets the slices and values of a layer that has its sites. Repeats of a station and time are averaged.
void assemble(CurveLayer &layer, Readings observations, OwnTimes ownTimes, Feedback &feedback,
              bool isCircular = false);

/// Leaves out the usual slices that lie beyond the times.
void clipUsualSlices(Slices &slices);

}  // namespace curvekrige::input
