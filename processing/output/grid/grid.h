// The cells of raster outputs.
#pragma once

#include <QRect>

#include "curvekrige/core/types.h"
#include "processing/common/text.h"
#include "processing/input/data/crs.h"
#include "processing/input/data/geometry.h"
#include "processing/input/raster/reference.h"
#include "processing/output/grid/options.h"

namespace curvekrige {

/// Cells in upright rows, which are north-up unless they copy a rotated raster. Columns and rows count from
/// the top-left corner of the whole grid, also under TILE.
struct Grid {
  Crs crs;         ///< Invalid for plain planar coordinates
  Crs stationCrs;  ///< In which tiles give their cells
  double left = 0, top = 0;
  double cellWidth = 1, cellHeight = 1;
  int columns = 0, rows = 0;
  QRect part;           ///< The cells to write: all, or those of TILE
  Geometry mask;        ///< In `crs`; null if there is none
  bool isTile = false;  ///< Whether other runs write the other parts
  TransformContext transformContext;
  /// From the upright frame, in which the cells and the mask are given, to `crs`.
  QTransform turn;
  Storage storage;

  double x(Index column) const { return left + (static_cast<double>(column) + 0.5) * cellWidth; }
  double y(Index row) const { return top - (static_cast<double>(row) + 0.5) * cellHeight; }
  /// Points in the stations' CRS, in the upright frame.
  Matrix place(const Matrix &stationXy) const;
};

/// A south-up raster gives the same cells north-up.
GridTemplate templateOf(const RasterGeometry &geometry);

/// Lays the grid out, logs it, and refuses one beyond the limit. `stationXy` may have no rows. If
/// `stationCrs` is then invalid too, the grid's own CRS stands in for it.
Grid makeGrid(const GridOptions &options, const Matrix &stationXy, const Crs &stationCrs, Feedback &feedback);

/// The union of the mask's polygons in `crs` (as they are, if either has no CRS); null without a mask.
Geometry readMask(const std::optional<MaskSource> &source, const Crs &crs, const Feedback &feedback);

/// The centres of a lattice of the cells to write, from edge to edge, in the stations' CRS.
Matrix latticeOf(const Grid &grid);

/// The centres of about `count` evenly spread cells of the whole grid, inside its mask, in its `stationCrs`.
Matrix sampleCells(const Grid &grid, Index count, const Feedback &feedback);

}  // namespace curvekrige
