// Finds the raster of elevation among the covariates, and adds its landforms (input/terrain/terrain.h) to
// them.
#pragma once

#include "processing/prediction/observations/drift.h"

namespace curvekrige {

/// Whether a raster or a field is called elevation, DEM, altitude or the like.
bool isNamedAsElevation(const QString &name);

/// The raster is the first that is named as elevation, or whose field is. Failing that, it is the first whose
/// values could be heights in metres or feet. Logs what it adds, or why it adds nothing to such a raster.
void addLandforms(std::vector<DriftSource> &sources, const Sites &stations, Feedback &feedback);

}  // namespace curvekrige
