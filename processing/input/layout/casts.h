// Tells a profile whose every scan has a clock time from a series in time.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// The column of depths or pressures among `free`, if the stations' rows are the scans of casts: within a
/// day or two by the column `clock`, they go steadily down from near the surface, or up to it.
int castAxis(const Table &table, const Columns &free, int clock, const RowStations &rows);

}  // namespace curvekrige::input
