// Cuts a grid into the blocks that files store, and those into the tiles that threads compute.
#pragma once

#include <QPoint>
#include <vector>

#include "processing/output/grid/mask.h"

namespace curvekrige {

/// Tiles are numbered block by block, so that threads which take them in order share only a few blocks.
class Tiling {
public:
  /// A block's side for a grid with this many bands in all: as large as a few megabytes allow.
  static int blockSideFor(const Grid &grid, Index bands);

  static constexpr int kPatchSide = 16;

  Tiling(const Grid &grid, int blockSide, Index tileCells);

  Index tileCount() const { return mBlockColumns * mBlockRows * tilesPerBlock(); }
  Index tilesPerBlock() const { return Index{mBlockSide / mTileSide} * (mBlockSide / mTileSide); }
  /// The column and row, in blocks, of the block that holds this tile.
  QPoint block(Index tile) const;
  /// The tile's cells inside the grid's part and its mask, along a Hilbert curve.
  Indices cells(Index tile) const;
  /// Where each of those cells lies in its block.
  std::vector<int> offsets(const Indices &cells) const;
  /// The patches that hold any of a tile's cells, each with all its cells in the whole grid, row by row.
  std::vector<Indices> patches(const Indices &cells) const;

private:
  const Grid &mGrid;
  CellMask mMask;
  int mBlockSide, mTileSide;
  Index mBlockColumns, mBlockRows;
  std::vector<QPoint> mCurve;
};

}  // namespace curvekrige
