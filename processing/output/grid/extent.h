// A grid's extent, and the extent and cell size of one that the user has left open.
#pragma once

#include <qgsrectangle.h>

#include <vector>

#include "processing/output/grid/grid.h"

namespace curvekrige {

/// Of the whole grid.
QgsRectangle extentOf(const Grid &grid);
/// The area of that extent inside the mask.
double maskedArea(const Grid &grid);

/// The box around these boxes. In degrees, it runs east of 180° where that is much the shorter way round.
QgsRectangle surround(std::vector<QgsRectangle> boxes, bool isGeographic);
/// 1, 2, 2.5 or 5 times a power of ten, for about 500 cells along the longer side.
double roundCellSize(const QgsRectangle &extent);
/// With a twentieth of its longer side added all round.
QgsRectangle withMargin(const QgsRectangle &box);
/// The part of a raster that covers `area`, in whole cells; of no size if there is none. Its cells are joined
/// in squares until it has at most 1,000 a side, or split until it has 100.
GridTemplate cellsCovering(const GridTemplate &raster, const QgsRectangle &area);
/// Grown to multiples of `size`, but in degrees not beyond the poles or a full turn.
QgsRectangle snapOutwards(const QgsRectangle &box, double size, bool isGeographic);

}  // namespace curvekrige
