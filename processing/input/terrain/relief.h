// Reads a window of a raster of elevation once, in blocks, and finds the sea in it.
//
// A raster shows the sea as zeros, as depths or as no-data. It may also have zeros or no-data beyond a
// border, and the two are told apart by the height of the land beside them. So water is a connected body of
// blocks that are mostly such cells, and a coast is where it meets low land. No-data counts as water only
// where the raster shows no other sea.
#pragma once

#include "processing/input/raster/rastersampler.h"
#include "processing/input/terrain/ground.h"

namespace curvekrige::input {

struct Relief {
  GroundGrid means, lowest;  ///< The sea is at zero in both, or has no data
  GroundGrid seaDistances;   ///< Without values if the window shows no sea
  bool isSeaNoData = false;
};

/// `layout` has the blocks' sizes, and no values. A body of water counts as a sea from the area of a square
/// with the side `leastSea`.
Relief readRelief(const RasterSampler &raster, const QRect &window, const GroundGrid &layout, double leastSea,
                  const Feedback &feedback);

}  // namespace curvekrige::input
