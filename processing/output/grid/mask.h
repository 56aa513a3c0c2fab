// Tells which cells of a grid lie inside its mask.
#pragma once

#include <vector>

#include "processing/output/grid/grid.h"

namespace curvekrige {

/// Keeps only where the mask's edges cross each row, so tiles of any size agree. A cell counts by its centre.
class CellMask {
public:
  explicit CellMask(const Grid &grid);
  /// For a cell of the grid's part.
  bool contains(int column, int row) const;

private:
  int mFirstRow;
  std::vector<std::vector<int>> mCrossings;  ///< For each row, the columns at which inside and outside swap
};

/// The centres of those cells (row * columns + column) in the stations' CRS. Drops the cells that have none.
Matrix cellCentres(const Grid &grid, Indices &cells);

}  // namespace curvekrige
