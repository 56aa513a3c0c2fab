// FILTER: a QGIS expression that rows must meet.
#pragma once

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// The fields that the expression uses and the table lacks. Refuses one that cannot be parsed.
QStringList fieldsLacking(const Table &table, const QString &filter);

/// Removes the rows that fail. Cells that spell numbers are numbers, but for codes such as 007, and gaps are
/// NULL. Refuses a missing field, and a filter that leaves no row.
void applyFilter(Table &table, const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
