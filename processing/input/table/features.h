// Copies a layer's features into a table.
#pragma once

#include "processing/input/table/snapshot.h"
#include "processing/input/table/table.h"

namespace curvekrige::input {

/// The point, or else the centroid; kNoData for an empty geometry, and nothing for text that is no WKT.
std::optional<std::array<double, 2>> placeOfWkt(const QString &wkt);

/// Lines, polygons and multipoints give their centroids.
Table readFeatures(const FeatureSnapshot &source, Feedback &feedback);

}  // namespace curvekrige::input
