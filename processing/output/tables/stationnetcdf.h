// Curves as CF NetCDF of stations, in the orthogonal layout (CF appendices H.2.1 and H.3.1).
#pragma once

#include "processing/input/data/sites.h"
#include "processing/output/files/destination.h"

namespace curvekrige {

/// Curves along a length or a pressure are profiles, and all others time series. The stations keep their
/// ids and numeric attributes. Does nothing if the output was not asked for.
void writeStationNetCdf(const Destination &destination, const CurveLayer &layer, Feedback &feedback);

}  // namespace curvekrige
