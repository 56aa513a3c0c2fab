// From a raster of labels to polygons.
#pragma once

#include <span>

#include "curvekrige/core/feedback.h"
#include "processing/input/data/geometry.h"
#include "processing/input/raster/reference.h"

namespace curvekrige {

/// For each label from 1 to `count`, the cells that have it, or null. `labels` go line by line, and 0 is
/// none.
std::vector<Geometry> polygonsOfLabels(std::span<const std::uint8_t> labels, const RasterGeometry &cells,
                                       Index count, const Feedback &feedback);

}  // namespace curvekrige
