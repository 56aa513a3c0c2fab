// Copies a layer's features into a table.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

/// The point, or else the centroid; kNoData for an empty geometry.
std::array<double, 2> placeOf(const QgsGeometry &geometry);

/// Lines, polygons and multipoints give their centroids.
Table readFeatures(const FeatureSnapshot &source, Feedback &feedback);

/// The value that readFeatures() wrote as this text.
QVariant restoreValue(std::string_view text, const QgsField &field);

}  // namespace curvekrige::input
