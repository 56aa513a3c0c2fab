// Puts the parameters of a run in the form that its rasters record.
#pragma once

#include <QJsonObject>

#include "processing/parameters/arguments.h"

namespace curvekrige {

/// Provenance::inputs, without the variogram. Call it once the layers are open.
QJsonObject recordInputs(const Arguments &arguments);

}  // namespace curvekrige
