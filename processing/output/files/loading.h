// What finished outputs do to the user's project.
#pragma once

#include "processing/input/data/variable.h"
#include "processing/output/files/location.h"

class QgsProject;

namespace curvekrige {

struct Appearance {
  QByteArray style;
  Variable variable;  ///< Names the main output, and follows the others' descriptions
};

/// If the output is to be loaded into a project, has that done. `mainOutput` is the
/// algorithm's first: other rasters load switched off, or the prediction would often lie under its standard
/// error.
void loadOnCompletion(const Location &output, const QString &source, const Appearance &appearance,
                      const Location &mainOutput, QgsProcessingContext &context);

/// Has the project's layers of a file that was replaced read it again, with its new style, on their own
/// thread.
void refreshLayers(const Location &replaced, QgsProject *project);

}  // namespace curvekrige
