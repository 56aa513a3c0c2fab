// Copies a table's other fields to its sites.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Gives the sites these columns, with `rows[i]` as site i's row. A text file's column becomes numeric if
/// all its cells are plain numbers, except for `idColumn`.
void addAttributes(Sites &sites, const Table &table, const Columns &columns, const Indices &rows,
                   int idColumn, const ReadSettings &settings);

/// The value that readFeatures() wrote as this text.
QVariant restoreValue(std::string_view text, const Field &field);

}  // namespace curvekrige::input
