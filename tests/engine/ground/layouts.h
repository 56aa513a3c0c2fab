// Where the stations and the targets of a simulated network lie, in a square of side 100.
#pragma once

#include "curvekrige/simulation/stream.h"
#include "tests/engine/ground/networks.h"

namespace curvekrige::ground {

Matrix layOutStations(Layout layout, Index count, RandomStream &random);

/// Spread at random over the stations' convex hull.
Matrix placesAmong(const Matrix &stations, Index count, RandomStream &random);

}  // namespace curvekrige::ground
