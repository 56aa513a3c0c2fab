// A coarse copy of a grid, for the maps in reports.
#pragma once

#include "processing/output/grid/grid.h"
#include "processing/report/plot.h"

namespace curvekrige {

class Overview {
public:
  /// With at most `side` cells along the longer side.
  Overview(Grid grid, int side);

  /// The centres of the cells inside the mask, in the stations' CRS.
  const Matrix &xy() const { return mXy; }
  /// A map of a value for each of those cells, with the mask's outline.
  Plot map(const Vector &values, const ColourScale &scale) const;
  /// Marks points given in the stations' CRS. Draws nothing for none.
  void mark(Plot &plot, const Matrix &xy, const Markers &markers) const;

private:
  Grid mGrid;

  Indices mCells;
  Matrix mXy;
};

}  // namespace curvekrige
