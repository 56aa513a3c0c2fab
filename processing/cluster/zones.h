// The ground that each cluster covers.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/data/geometry.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

/// For each label from 0, the places nearest to its stations: their Voronoi cells, dissolved. They are cut to
/// `mask`, or if that is null to the stations' hull with a margin. A zone outside the mask is null.
///
/// Where the sites have waters, `water` is their polygons. The places are then those that are nearest through
/// the water, to within a cell of a fine raster, and water without stations is in no zone.
std::vector<Geometry> dissolveZones(const Sites &sites, const Indices &labels, const Geometry &mask,
                                    const Geometry &water, const Feedback &feedback);

}  // namespace curvekrige
