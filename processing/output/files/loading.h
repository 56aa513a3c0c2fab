// What finished outputs do to the user's project.
#pragma once

#include "processing/output/files/location.h"

namespace curvekrige {

/// If the output is to be loaded into a project, has that done with this style. `mainOutput` is the
/// algorithm's first: other rasters load switched off, or the prediction would often lie under its standard
/// error.
void loadOnCompletion(const Location &output, const QString &source, const QByteArray &style,
                      const Location &mainOutput, QgsProcessingContext &context);

/// Has the project's layers of a file that was replaced read it again, with its new style, on their own
/// thread.
void refreshLayers(const Location &replaced, QgsProject *project);

}  // namespace curvekrige
