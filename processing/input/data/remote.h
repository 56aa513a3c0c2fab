// Stations that lie so far from all the others that a map of both would show nothing.
#pragma once

#include "curvekrige/core/types.h"
#include "processing/input/data/crs.h"

namespace curvekrige {

/// Those that have a coordinate of exactly 0, as a missing place is often written, and lie far outside the
/// others. They are a quarter of the stations at most.
Indices placedAtZero(const Matrix &xy, const Crs &crs);

/// Those that are five times as far from the network's middle as any of the others. They are three stations
/// or a twentieth at most, and never over a sixth.
Indices remotePlaces(const Matrix &xy, const Crs &crs);

}  // namespace curvekrige
