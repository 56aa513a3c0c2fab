// Lays observations out as a matrix.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// What becomes of stations that share few times.
enum class OwnTimes {
  Regrid,  ///< Each is interpolated onto even slices
  Keep,    ///< Each has gaps at the others' times, unless that makes too large a matrix
};

/// Sets the slices and values of a layer that has its sites. Repeats of a station and time are averaged.
void assemble(CurveLayer &layer, Readings observations, OwnTimes ownTimes, Feedback &feedback,
              bool isCircular = false);

/// Leaves out the usual slices that lie beyond the times.
void clipUsualSlices(Slices &slices);

}  // namespace curvekrige::input
