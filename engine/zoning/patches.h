// Removes the small patches of a map of zones. A patch is the cells of one zone that are joined by their
// sides.
#pragma once

#include "curvekrige/zoning/labelling.h"

namespace curvekrige {

struct SievedPatches {
  Indices counts;    ///< By label from 1: the patches that are left
  Index islets = 0;  ///< Patches that are too small, but border on no other
  Index isletCells = 0;
};

/// From the smallest up, each patch below `leastArea` joins the zone with which it shares the longest border.
/// `cellAreas` has an entry per row. With `dropsIslets`, those that cannot join any lose their label.
SievedPatches sievePatches(CellLabels &labels, Index zones, const Vector &cellAreas, double leastArea,
                           bool dropsIslets, const Feedback &feedback);

}  // namespace curvekrige
