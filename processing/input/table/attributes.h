// Copies a table's other fields to its sites.
#pragma once

#include "processing/input/sites.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Adds the columns, with `rows[i]` as site i's row, or -1 for none. A text file's column becomes numeric if
/// all its cells are plain numbers, except for `idColumn`.
void addAttributes(Sites &sites, const Table &table, const Columns &columns, const Indices &rows,
                   int idColumn, const ReadSettings &settings);

}  // namespace curvekrige::input
