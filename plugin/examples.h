// The example data and workflows that come with the plugin. `folder` is the plugin's.
#pragma once

#include <QString>

class QgsMapLayer;
class QgsProject;

namespace curvekrige {

/// Adds the Colorado layers in a group, unless they are there, and returns the stations to start with.
QgsMapLayer &loadExample(QgsProject &project, const QString &folder);

/// Copies the workflows into the profile's models, leaving the user's changed copies alone.
void installWorkflows(const QString &folder);

}  // namespace curvekrige
