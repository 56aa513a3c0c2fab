#include "processing/output/rasters/tiling.h"

#include <set>

namespace curvekrige {
namespace {

constexpr int kSmallestBlock = 16;  // TIFF's

/// The cells of a square whose side is a power of two, each next to the one before.
std::vector<QPoint> hilbertCurve(int side) {
  std::vector<QPoint> curve{{0, 0}};
  for (int half = 1; half < side; half *= 2) {
    const std::vector<QPoint> quarter = std::exchange(curve, {});
    for (const QPoint p : quarter) curve.emplace_back(p.y(), p.x());
    for (const QPoint p : quarter) curve.emplace_back(p.x(), p.y() + half);
    for (const QPoint p : quarter) curve.emplace_back(p.x() + half, p.y() + half);
    for (const QPoint p : quarter) curve.emplace_back(2 * half - 1 - p.y(), half - 1 - p.x());
  }
  return curve;
}

}  // namespace

int Tiling::blockSideFor(const Grid &grid, Index bands) {
  const int shorter = std::min(grid.part.width(), grid.part.height());
  int side = 256;
  // Blocks under 64 cells a side are slow to write and to draw, so they are given more memory first.
  const auto isTooLarge = [&] {
    const bool isSmall = side <= 64;
    return 4 * bands * side * side > (isSmall ? 40 : 4) << 20 || (isSmall ? side / 2 : side * 4) >= shorter;
  };
  while (side > kSmallestBlock && isTooLarge()) side /= 2;
  return side;
}

int Tiling::narrowedSide(int blockSide, Index bands) {
  constexpr Index kMostBlockBytes = 128 << 20;
  while (blockSide > 1 && 4 * bands * blockSide * blockSide > kMostBlockBytes) blockSide /= 2;
  return blockSide;
}

Tiling::Tiling(const Grid &grid, int blockSide, Index tileCells)
    : mGrid(grid),
      mMask(grid),
      mBlockSide(blockSide),
      mTileSide(blockSide),
      mBlockColumns((grid.part.width() + blockSide - 1) / blockSide),
      mBlockRows((grid.part.height() + blockSide - 1) / blockSide) {
  while (mTileSide > 1 && Index{mTileSide} * mTileSide > tileCells) mTileSide /= 2;
  mCurve = hilbertCurve(mTileSide);
  mTileCurve = hilbertCurve(mBlockSide / mTileSide);
}

QPoint Tiling::corner(Index tile) const {
  const Index index = tile / std::ssize(mTileCurve);
  return QPoint(static_cast<int>(index % mBlockColumns), static_cast<int>(index / mBlockColumns)) *
             mBlockSide +
         mTileCurve[tile % std::ssize(mTileCurve)] * mTileSide;
}

Indices Tiling::cells(Index tile) const {
  const QPoint first = mGrid.part.topLeft() + corner(tile);
  Indices found;
  found.reserve(mCurve.size());
  for (const QPoint step : mCurve) {
    const QPoint cell = first + step;
    if (cell.x() <= mGrid.part.right() && cell.y() <= mGrid.part.bottom() &&
        mMask.contains(cell.x(), cell.y())) {
      found.push_back(Index{cell.y()} * mGrid.columns + cell.x());
    }
  }
  return found;
}

std::vector<Indices> Tiling::patches(const Indices &cells) const {
  std::set<std::pair<Index, Index>> corners;
  for (const Index cell : cells)
    corners.emplace(cell / mGrid.columns / kPatchSide * kPatchSide,
                    cell % mGrid.columns / kPatchSide * kPatchSide);
  std::vector<Indices> found;
  for (const auto &[top, left] : corners) {
    Indices &patch = found.emplace_back();
    for (Index row = top; row < std::min<Index>(top + kPatchSide, mGrid.rows); ++row)
      for (Index column = left; column < std::min<Index>(left + kPatchSide, mGrid.columns); ++column)
        patch.push_back(row * mGrid.columns + column);
  }
  return found;
}

std::vector<int> Tiling::offsets(const Indices &cells, int side) const {
  std::vector<int> found;
  found.reserve(cells.size());
  for (const Index cell : cells) {
    const auto column = static_cast<int>(cell % mGrid.columns) - mGrid.part.left();
    const auto row = static_cast<int>(cell / mGrid.columns) - mGrid.part.top();
    found.push_back(row % side * side + column % side);
  }
  return found;
}

}  // namespace curvekrige
