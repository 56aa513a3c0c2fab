// The part of the model in spacetime.h that links stations: from v to r, and back to the gradient.
//
// It holds the gap solver's one copy of the record. The recursions along the curve work on that by groups of
// stations, and the links by tiles of a few times, which stay in the cache from v to r and back.
#pragma once

#include "curvekrige/filling/spacetime.h"
#include "curvekrige/kernels/lanes.h"

namespace curvekrige {

/// Not thread-safe, except that threads may write to different groups.
class AcrossStations {
public:
  /// Both arguments must outlive this.
  AcrossStations(const SpaceTimeModel &model, const Feedback &feedback);

  /// The series that are held: kLanes stations to a group, and the network's mean in the first lane of its
  /// own. Unused lanes must be zero.
  LanesRef group(Index number) { return {mSeries.data() + kLanes * mTimes * number, kLanes, mTimes}; }
  LanesRef mean() { return group(mGroups); }

  /// By series, the diagonal of A' A.
  Vector precisions() const;
  /// v and r, times by series, of the v that is held.
  Matrix whitened() const;
  Matrix residuals() const;
  /// Replaces v by A' w A v.
  void toGradient();
  /// Replaces it by A' w r.
  void toGradient(const Matrix &residuals);

private:
  template <typename Body>
  void forEachTile(const Body &body) const;
  Index offsetOf(Index series, Index time) const;
  Matrix whitenedIn(Index first, Index end) const;
  Matrix residualsIn(Index first, Index end) const;
  /// Each of `lags` moves its part later, or with `direction` -1 earlier.
  Matrix combined(const std::vector<SparseRows> &lags, const Matrix &series, int direction) const;
  template <typename Residuals>
  void pullBack(const Residuals &residualsOf);

  const SpaceTimeModel &mModel;
  const Feedback &mFeedback;
  Index mStations, mTimes, mGroups;
  std::vector<SparseRows> mLags, mLagsTransposed;
  Vector mSeries;
  Vector mSpare;  // takes the result where lags make tiles read their neighbours
};

}  // namespace curvekrige
