// Finds the axis of casts, whose every scan may have a clock time too.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// The column of depths or pressures among `free`, if the stations' rows are the scans of casts: within a
/// day or two by the column `clock`, they go steadily down from near the surface, or up to it.
int castAxis(const Table &table, const Columns &free, int clock, const RowStations &rows);

/// The axis that the format itself names, given the `found` one, which may be kNoColumn: the first variable
/// of an Ocean Data View spreadsheet, or the adjusted pressure for an adjusted value. Else kNoColumn.
int formatAxis(const Table &table, const Columns &free, int found, const RowStations &rows);

}  // namespace curvekrige::input
