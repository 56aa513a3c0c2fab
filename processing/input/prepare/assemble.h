// Lays observations out as a matrix.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Sets the slices and values of a layer that has its sites. Repeats of a station and time are averaged.
/// Stations that share few times are interpolated onto a regular axis.
void assemble(CurveLayer &layer, Readings observations, Feedback &feedback);

}  // namespace curvekrige::input
