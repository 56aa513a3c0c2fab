// Ids that are spread over several fields.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Adds a column that joins the fields' cells with hyphens. `stated` names them as "well+tube", and is then
/// the new column's name. If it is empty, NOAA's USAF and WBAN are joined. Does nothing if a field is
/// missing.
void addCompoundId(Table &table, const QString &stated);

/// Whether a column holds numbers of five digits or more, which are unlikely to match ids by chance.
bool holdsLongCodes(const Table &table, int column);

}  // namespace curvekrige::input
