// Copies a QGIS feature source into a table.
#pragma once

#include <qgsprocessingutils.h>

#include "processing/input/table/table.h"

class QgsVectorLayer;

namespace curvekrige::input {

/// The point, or else the centroid; kNoData for an empty geometry.
std::array<double, 2> placeOf(const QgsGeometry &geometry);

/// `layer` is the one behind the source, if there is one. Lines, polygons and multipoints give their
/// centroids.
Table readFeatures(const QgsProcessingFeatureSource &source, const QgsVectorLayer *layer, Feedback &feedback);

/// The value that readFeatures() wrote as this text.
QVariant restoreValue(std::string_view text, const QgsField &field);

}  // namespace curvekrige::input
