// Rows that a download holds beside the measurements of its sites.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Removes blanks, spikes and calibration checks, and raw records of which there is a revised copy.
/// Replicates are samples, and stay. Nothing is removed by a field that FILTER uses.
void dropNonSamples(Table &table, const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
