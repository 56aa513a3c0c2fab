// How far the cells of a map are from the stations. No grid is needed for that: the cells are taken to fill
// the network's convex hull, without the one station in fifty that sticks out furthest in each direction.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// From evenly spread places inside the network to their nearest stations, in increasing order.
std::vector<double> cellDistances(const Points &stations);

}  // namespace curvekrige
