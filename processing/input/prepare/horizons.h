// Profiles given as means over intervals of depth.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Replaces horizons by their equal-area splines, at depths that lie closer near the surface. Horizons that
/// all stations share stay at their middles, unless `always`. The usual slices become the depths that a
/// quarter of the profiles reach.
void fitHorizons(Readings &observations, const QStringList &ids, bool always, Feedback &feedback);

}  // namespace curvekrige::input
