// AREA_WEIGHTS: points that carry all of a raster's weight inside a polygon, however few cells hold it.
#pragma once

#include "curvekrige/space/space.h"
#include "processing/input/data/geometry.h"
#include "processing/input/raster/rastersampler.h"
#include "processing/output/grid/samplepoints.h"

namespace curvekrige {

struct AreaWeights {
  const RasterSampler &raster;
  const Crs &crs;  ///< Of the polygons and the points
  const TransformContext &context;
  const Waters *waters = nullptr;  ///< If it is set, land has no weight
};

/// Every cell counts by its value times the part of it that lies inside, which the points' `areas` add up to.
/// They are gathered in at most `groups` compact groups, which are smaller where the weight is dense. Without
/// any weight, there is one point that has none. Thread-safe.
SamplePoints sampleWeights(const Geometry &polygons, const AreaWeights &weights, Index groups,
                           const Feedback &feedback);

}  // namespace curvekrige
