// The extent and cell size of a grid that the user has left open.
#pragma once

#include <qgsrectangle.h>

#include <vector>

namespace curvekrige {

/// The box around these boxes. In degrees, it runs east of 180° where that is much the shorter way round.
QgsRectangle surround(std::vector<QgsRectangle> boxes, bool isGeographic);
/// 1, 2, 2.5 or 5 times a power of ten, for about 500 cells along the longer side.
double roundCellSize(const QgsRectangle &extent);
/// With a twentieth of its longer side added all round.
QgsRectangle withMargin(const QgsRectangle &box);
/// Grown to multiples of `size`, but in degrees not beyond the poles or a full turn.
QgsRectangle snapOutwards(const QgsRectangle &box, double size, bool isGeographic);

}  // namespace curvekrige
