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

  /// The same for one file whose bands are too many for such a block. Only arrays can have so many.
  static int narrowedSide(int blockSide, Index bands);

  static constexpr int kPatchSide = 16;

  Tiling(const Grid &grid, int blockSide, Index tileCells);

  Index tileCount() const { return mBlockColumns * mBlockRows * tilesPerBlock(mBlockSide); }
  /// In these three, `side` is that of the blocks, or of the smaller ones of some file.
  Index tilesPerBlock(int side) const { return Index{side / mTileSide} * (side / mTileSide); }
  /// The column and row, in blocks, of the block that holds this tile.
  QPoint block(Index tile, int side) const { return {corner(tile).x() / side, corner(tile).y() / side}; }
  /// Where each of a tile's cells lies in its block.
  std::vector<int> offsets(const Indices &cells, int side) const;
  /// The tile's cells inside the grid's part and its mask, along a Hilbert curve.
  Indices cells(Index tile) const;
  /// The patches that hold any of a tile's cells, each with all its cells in the whole grid, row by row.
  std::vector<Indices> patches(const Indices &cells) const;

private:
  /// Within the grid's part.
  QPoint corner(Index tile) const;

  const Grid &mGrid;
  CellMask mMask;
  int mBlockSide, mTileSide;
  Index mBlockColumns, mBlockRows;
  std::vector<QPoint> mCurve, mTileCurve;  // of the cells in a tile, and of the tiles in a block
};

}  // namespace curvekrige
