// Finds the data within a sheet or text file.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Names the columns from the header row, and removes it along with titles, comments, units, empty rows and
/// totals. On entry the table's cells hold every row of the file.
void takeHeader(Table &table, Feedback &feedback);

}  // namespace curvekrige::input
