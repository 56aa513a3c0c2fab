// What OGR leaves to its caller in a spreadsheet.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

/// For a workbook of several sheets, the first that holds a table. Otherwise empty.
QString dataSheet(const QString &path);

/// If the layer's workbook counts its days from 1904, moves the table's dates, which OGR counted from 1900.
void applyDateSystem(Table &table, const FeatureSnapshot &layer, const ReadSettings &settings,
                     Feedback &feedback);

}  // namespace curvekrige::input
