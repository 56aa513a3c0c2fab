// How far the cells of a map are from the stations. No grid is needed for that: the cells are taken to fill
// the network, with its holes and the land between its clusters, but without its open bays.
//
// That is the convex hull, less the one station in fifty that sticks out furthest in each direction. A bay is
// whatever can be reached from outside the hull without coming within a distance L of a station, where L is
// the longest link that it takes to join nine tenths of the stations.
//
// With barriers, only the cells in the water count, and their distances run through it.
#pragma once

#include "curvekrige/space/space.h"

namespace curvekrige {

/// Evenly spread places inside a network on a plane.
Matrix cellPlaces(const Matrix &xy);

/// From such places to their nearest stations, in increasing order.
std::vector<double> cellDistances(const Points &stations, const Space &space = {});

}  // namespace curvekrige
