// From the layers of MASK and BARRIERS to the polygons of the water.
#pragma once

#include "curvekrige/space/waterlayout.h"
#include "processing/output/grid/options.h"

namespace curvekrige {

class WaterShapes {
public:
  /// Reads both into `crs`. One of them must be set.
  WaterShapes(const std::optional<MaskSource> &within, const std::optional<MaskSource> &barriers,
              const Crs &crs, const Feedback &feedback);

  /// Two opposite corners of the mask, or else of the barriers.
  Matrix corners() const;
  /// The mask, or else a box that reaches 20 times the focus's diagonal beyond it, less the barriers. Lines
  /// are cut out as thin strips. In a geographic space, longitudes lie in the turn about its origin.
  Geometry water(const Focus &focus, const Space &space) const;

private:
  Geometry mMask;
  std::vector<Geometry> mBarriers;
  const Feedback &mFeedback;
};

}  // namespace curvekrige
