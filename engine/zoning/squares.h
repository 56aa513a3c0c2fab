// Means over squares of cells, which take the noise out of a sample of them.
#pragma once

#include "curvekrige/zoning/cells.h"

namespace curvekrige {

/// Visits the cells of the raster that are within `radius` rows and columns of this one, and itself.
template <typename Visit>
void forSquareAround(const CellScores &cells, Index cell, Index radius, const Visit &visit) {
  const Index row = cell / cells.columns, column = cell % cells.columns;
  for (Index y = std::max<Index>(0, row - radius); y <= std::min(cells.rows - 1, row + radius); ++y)
    for (Index x = std::max<Index>(0, column - radius); x <= std::min(cells.columns - 1, column + radius);
         ++x)
      visit(y * cells.columns + x);
}

struct SquareChoice {
  Index radius = 0;
  Vector noise;  ///< By component: the variance of the errors, from their median, so that borders add none
  double explained = 0;  ///< The share of the scores' variance that it predicts
};

/// The square whose mean best predicts the sampled cell at its centre. Resampled rasters share their noise
/// between neighbours, so the eight next cells are held out too, unless the pattern itself is that fine.
SquareChoice chooseSquare(const CellScores &cells, const Feedback &feedback);

/// A row for each sampled cell: the mean of the most even of nine squares that hold it. At a border, that
/// square lies on the cell's own side, so the mean is no blend of two zones.
Matrix evenMeans(const CellScores &cells, Index radius, const Feedback &feedback);

}  // namespace curvekrige
