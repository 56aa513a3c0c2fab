// What finished outputs do to the user's project.
#pragma once

#include "processing/output/location.h"

namespace curvekrige {

/// If the parameter asks to load its output into a project, has that done with this style.
void loadOnCompletion(Run &run, const QString &parameter, const QString &source, const QByteArray &style);

/// Has the project's layers of a file that was replaced read it again, with its new style, on their own
/// thread.
void refreshLayers(const Run &run, const Location &replaced);

}  // namespace curvekrige
