// A partition of unity whose pieces are as wide as the stations are sparse.
//
// Anchors are the nodes of lattices of equilateral triangles with sides 2^L, stacked at that same spacing in
// height. A place has the barycentric coordinates of its simplex as shares (Freudenthal 1942, Annals of
// Mathematics 43). Its level L is the largest whose side is at most half the radius r of its own
// neighbourhood, and it fades into the level below as r shrinks. Shares are continuous because r is. An
// anchor lies within r / 2, so its neighbourhood holds a station that lies at the place. Predictions that are
// blended with such shares are continuous too (Franke 1982, Computers and Mathematics with Applications 8).
#pragma once

#include <array>

#include "curvekrige/core/types.h"

namespace curvekrige {

struct Anchor {
  std::array<Index, 4> key;  ///< The level, then the node
  double share = 0;

  Eigen::RowVector3d place() const;
};

/// Replaces `anchors` with those that have a share. `radius` is above 0.
void findAnchors(const Eigen::RowVector3d &at, double radius, std::vector<Anchor> &anchors);

}  // namespace curvekrige
