// Declares outputs, and writes those that are plain files.
#pragma once

#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

/// The geometry of a table's rows.
enum class Shape { None, Point, Polygon };

// Each of these outputs starts optional and advanced. Run::isSet() tells whether it was asked for.

Parameter declareRaster(Declaration &declaration, const QString &name, const QString &label,
                        const QString &help);
Parameter declareTable(Declaration &declaration, const QString &name, const QString &label, Shape shape,
                       const QString &help);
Parameter declareFolder(Declaration &declaration, const QString &name, const QString &label,
                        const QString &help);
/// `filter` is a file dialog's: "CurveKrige models (*.ckm)".
Parameter declareFile(Declaration &declaration, const QString &name, const QString &label,
                      const QString &filter, const QString &help);
/// OUTPUT_REPORT, an HTML page that the desktop lists in its results viewer.
Parameter declareReport(Declaration &declaration, const QString &help);

/// Shows an output in the main part of the dialog, set to a temporary layer. The command line is unaffected.
Parameter createdByDefault(Parameter output);

/// Writes a file output, if it was asked for. It gets its name when the run succeeds.
void writeFile(Run &run, const QString &parameter, const QByteArray &contents);

}  // namespace curvekrige
