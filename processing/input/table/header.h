// Finds the data within a sheet or text file.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Names the columns from the header row, and removes it along with titles, comments, units, empty rows and
/// totals. On entry the table's cells hold every row of the file. Returns the rows above the header, with
/// tabs between their cells.
QStringList takeHeader(Table &table, Feedback &feedback);

/// The header's row, or -1 if the first row is data.
Index findHeader(const Cells &cells);

int filledCells(const Cells &cells, Index row);
int numberCells(const Cells &cells, Index row);
bool isSameRow(const Cells &cells, Index row, Index other);

}  // namespace curvekrige::input
