// The lengths of the shortest paths through a mesh of cells.
//
// Nodes are settled in the order of their distance, as in Dijkstra's algorithm. Besides the paths along a
// cell's sides and diagonals, the settled ends u and w of a side offer the other corners a straight line from
// the point S that has their distances, |S - u| = d(u) and |S - w| = d(w), if that line passes between them.
// So in open water the distance is the straight line's, whatever its direction.
#pragma once

#include <array>
#include <span>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Immutable and thread-safe.
class WaterPaths {
public:
  /// The nodes of a cell, in order around it. It is about a rectangle.
  using Cell = std::array<Index, 4>;

  /// The cells must all be connected.
  WaterPaths(const Points &nodes, std::vector<Cell> cells);

  const std::vector<Cell> &cells() const { return mCells; }
  /// To the nearest `count` nodes, and infinite for the others.
  Vector from(Index source, Index count = std::numeric_limits<Index>::max()) const;
  /// `count` nodes, which are `first` and then each the most cells away from those before it.
  Indices spreadNodes(Index count, const Indices &first) const;

private:
  // A cell, as seen from one of its nodes.
  struct Corner {
    std::array<int, 2> beside{};
    int opposite = 0;
    std::array<float, 2> sides{};  // towards those beside it
    float diagonal = 0;
  };

  std::span<const Corner> cornersAt(Index node) const;

  std::vector<Cell> mCells;
  std::vector<int> mFirstCorners;  // by node, and one past the last
  std::vector<Corner> mCorners;
};

}  // namespace curvekrige
