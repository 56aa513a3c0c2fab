// Stations whose id stays while their place changes.
#pragma once

#include "processing/input/layout/stations.h"

namespace curvekrige::input {

/// Makes one station, at the first place, of those with one id that lie within a kilometre and within a
/// fiftieth of the network's diagonal: a gauge that was surveyed anew, or a ship that drifts during a cast.
void joinMoved(Stations &stations, const Crs &crs, Feedback &feedback);

}  // namespace curvekrige::input
