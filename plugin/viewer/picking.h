// What a layer holds at a clicked point, which is one row of `xy` in the layer's CRS.
#pragma once

#include <qgsfeature.h>

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

class QgsAbstractFeatureSource;

namespace curvekrige {

/// A value for each band, or kNoData. Throws InputError unless the file can be read and has that many.
Vector cellAt(const QString &path, const Matrix &xy, Index bands);

/// The polygons that hold the point.
QgsFeatureList featuresAt(QgsAbstractFeatureSource &polygons, const Matrix &xy, const Feedback &feedback);

}  // namespace curvekrige
