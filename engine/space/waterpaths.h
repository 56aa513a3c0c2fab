// The lengths of the shortest paths through a mesh of cells.
//
// Nodes are settled in the order of their distance, as in Dijkstra's algorithm. Besides the paths along a
// cell's sides and diagonals, two settled corners u and w offer a third a straight line from the point S that
// has their distances, |S - u| = d(u) and |S - w| = d(w), if that line passes between them. So in open water
// the distance is the straight line's, whatever its direction.
#pragma once

#include <array>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Immutable and thread-safe.
class WaterPaths {
public:
  /// The nodes of a cell, in order around it.
  using Cell = std::array<Index, 4>;

  /// The cells must all be connected.
  WaterPaths(const Points &nodes, std::vector<Cell> cells);

  const std::vector<Cell> &cells() const { return mCells; }
  /// To every node.
  Vector from(Index source) const;
  /// `count` nodes, each the most cells away from those before it.
  Indices spreadNodes(Index count) const;

private:
  std::vector<Cell> mCells;
  std::vector<Eigen::Matrix4d> mLengths;  // by cell, between its corners
  std::vector<Indices> mCorners;          // by node: 4 × cell + corner
};

}  // namespace curvekrige
