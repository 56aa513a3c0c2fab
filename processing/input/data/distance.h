// How distances are measured in a CRS.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/space/space.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

enum class Distance {
  Auto,    ///< In metres on the ellipsoid, where the CRS is geographic
  Planar,  ///< In the CRS's units, even degrees
  Within,  ///< As Auto, and inside the mask
};

/// The space in which distances between these locations are measured.
Space spaceOf(const Matrix &xy, const Crs &crs, Distance distance);
/// The same through the sites' waters, if they have any.
Space spaceOf(const Sites &sites, Distance distance);
/// "m", "degrees" and so on; empty if it is not known.
QString distanceUnit(const Space &space, const Crs &crs);

/// Warns where a unit of the CRS is more than a tenth off its length on the ground, as Web Mercator's is.
void warnOfScale(const Matrix &xy, const Crs &crs, Feedback &feedback);

}  // namespace curvekrige
