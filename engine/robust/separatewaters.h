// Stations in waters that no path joins are no witnesses against each other.
#pragma once

#include "curvekrige/robust/grosserrors.h"
#include "curvekrige/space/waters.h"

namespace curvekrige {

/// Clears the suspects that only other waters contradict. If half or more of a water's stations are suspects,
/// it is the water that differs. A single value needs two other stations of its own water to speak against
/// it.
void clearSeparateWaters(const Waters &waters, const Matrix &xy, GrossErrors &suspects);

}  // namespace curvekrige
