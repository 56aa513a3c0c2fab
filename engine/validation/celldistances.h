// How far the cells of a map are from the stations. No grid is needed for that: the cells are taken to fill
// the network, with its holes and the land between its clusters, but without its open bays.
//
// That is the convex hull, less the one station in fifty that sticks out furthest in each direction. A bay is
// whatever can be reached from outside the hull without coming within a distance L of a station, where L is
// the longest link that it takes to join nine tenths of the stations.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// From evenly spread places inside the network to their nearest stations, in increasing order.
std::vector<double> cellDistances(const Points &stations);

}  // namespace curvekrige
