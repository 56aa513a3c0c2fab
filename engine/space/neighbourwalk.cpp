#include "curvekrige/space/neighbourwalk.h"

#include <algorithm>

namespace curvekrige {

void NeighbourWalk::refill(const Eigen::RowVector3d &at) {
  mIndex.find(at, {.count = 2 * mCount + 4}, mPool);
  mAnchor = at;
  mReach = std::ssize(mPool) == mPoints.rows() ? kInfinity : std::sqrt(mPool.back().squaredDistance);
  mPlaces.resize(std::ssize(mPool), 3);
  for (Index k = 0; k < mPlaces.rows(); ++k) mPlaces.row(k) = mPoints.row(mPool[k].index);
  mIsStale = true;
}

double NeighbourWalk::settle(const Eigen::RowVector3d &at) {
  const auto along = [&](Index axis) { return (mPlaces.col(axis).array() - at[axis]).square(); };
  mSquares = along(0) + along(1) + along(2);
  const Index size = mSquares.size();
  while (true) {
    const double furthest = mSquares.head(mCount).maxCoeff();
    const double nearest = size > mCount ? mSquares.tail(size - mCount).minCoeff() : kInfinity;
    if (furthest < nearest) return furthest;
    Index out = -1, in = -1;  // of equally distant points, the lower index counts as nearer
    for (Index k = 0; k < mCount; ++k)
      if (mSquares[k] == furthest && (out < 0 || mPool[k].index > mPool[out].index)) out = k;
    for (Index k = mCount; k < size; ++k)
      if (mSquares[k] == nearest && (in < 0 || mPool[k].index < mPool[in].index)) in = k;
    if (in < 0 || (furthest == nearest && mPool[out].index < mPool[in].index)) return furthest;
    std::swap(mPool[out], mPool[in]);
    std::swap(mSquares[out], mSquares[in]);
    mPlaces.row(out).swap(mPlaces.row(in));
    mIsStale = true;
  }
}

bool NeighbourWalk::moveTo(const Eigen::RowVector3d &at) {
  const double slack = mReach * (1 - 1e-9) - (at - mAnchor).norm();
  double furthest = mReach > 0 && slack >= mReach / 2 ? settle(at) : kInfinity;
  if (!(std::sqrt(furthest) < slack)) {
    refill(at);
    if (std::ssize(mPool) < mCount) {  // so far off that distances overflow
      mReach = -1;
      mNeighbours.clear();
      return true;
    }
    furthest = settle(at);
  }
  const bool isCut = furthest > mRadius * mRadius;
  if (!mIsStale && !isCut) return false;
  mIsStale = isCut;
  mNext.clear();
  for (Index k = 0; k < mCount; ++k)
    if (mSquares[k] <= mRadius * mRadius) mNext.push_back(mPool[k].index);
  std::ranges::sort(mNext);
  if (mNext == mNeighbours) return false;
  mNeighbours.swap(mNext);
  return true;
}

}  // namespace curvekrige
