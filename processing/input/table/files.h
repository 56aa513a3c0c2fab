// Tables given by their path.
#pragma once

#include <qgsfeatureid.h>

#include "processing/input/table/table.h"

namespace curvekrige::input {

/// Whether this is an existing CSV, TSV or similar file.
bool isTextTable(const QString &path);

/// `records` picks rows by OGR's feature ids. Files beside it may give the CRS (.prj) and the coordinate
/// columns (.csvt).
Table readTextTable(const QString &path, const ReadSettings &settings,
                    const std::optional<QgsFeatureIds> &records, Feedback &feedback);

/// For a workbook of several sheets, the first that holds a table. Otherwise empty.
QString dataSheet(const QString &path);

}  // namespace curvekrige::input
