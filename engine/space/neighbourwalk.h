// The nearest neighbours of one place after another, where each lies close to the one before.
//
// If the pool holds every point within R of the anchor, then by the triangle inequality it holds every point
// within R - |at - anchor| of `at`. The pool's size, 2 count + 4, is a round choice that affects speed alone.
#pragma once

#include "curvekrige/space/neighbours.h"

namespace curvekrige {

/// Keeps a pool of about twice the wanted neighbours, and swaps members in and out as the place moves. The
/// tree is searched only when the pool may have become too small, so the answers are exactly those of a
/// search.
class NeighbourWalk {
public:
  /// `index` is of `points`, and both must outlive the walk. `count` is above 0.
  NeighbourWalk(const NeighbourIndex &index, const Points &points, Index count, double radius)
      : mIndex(index), mPoints(points), mCount(std::min(count, points.rows())), mRadius(radius) {}

  /// Whether the neighbours have changed. `at` must be finite.
  bool moveTo(const Eigen::RowVector3d &at);
  /// In increasing order.
  const Indices &neighbours() const { return mNeighbours; }

private:
  void refill(const Eigen::RowVector3d &at);
  /// Returns the squared distance of the furthest member.
  double settle(const Eigen::RowVector3d &at);

  const NeighbourIndex &mIndex;
  const Points &mPoints;
  Index mCount;
  double mRadius;

  Eigen::RowVector3d mAnchor = Eigen::RowVector3d::Zero();
  double mReach = -1;            // no point outside the pool is nearer to the anchor
  std::vector<Neighbour> mPool;  // the members first
  Points mPlaces;                // of the pool
  Eigen::ArrayXd mSquares;
  bool mIsStale = true;  // mNeighbours is not that of the members
  Indices mNeighbours, mNext;
};

}  // namespace curvekrige
