// Points that stand for a polygon.
#pragma once

#include "curvekrige/core/types.h"

class QgsGeometry;

namespace curvekrige {

/// A fine lattice over each part, whose points are gathered in squares.
struct SamplePoints {
  Matrix xy;
  Vector areas;     ///< That each stands for, in the coordinates' units. They add up to the polygon's
  Indices squares;  ///< Numbered from 0
  Index squareCount = 0;
};

/// About `squares` squares of 4 × 4 points. A part too small or thin for the lattice gets points of its own.
SamplePoints samplePolygon(const QgsGeometry &polygons, Index squares);

}  // namespace curvekrige
