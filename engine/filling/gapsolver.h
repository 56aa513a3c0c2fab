// Solves for all gaps of a record at once, under the model of spacetime.h.
//
// The sum of squares is minimised by conjugate gradients. A step costs a few dozen operations for each
// station and time. It is preconditioned by each station's exact solution given the others (owngaps.h), plus
// one for the network's mean, which moves all the gaps of a time together.
#pragma once

#include <optional>

#include "curvekrige/filling/acrossstations.h"
#include "curvekrige/filling/owngaps.h"
#include "curvekrige/filling/whitening.h"

namespace curvekrige {

struct Completion {
  Matrix values;        ///< Times by stations, without gaps
  Matrix coefficients;  ///< Shapes by stations
};

/// Its results do not depend on the number of threads. Not thread-safe.
class GapSolver {
public:
  /// `observed` is times by stations, with kNoData at gaps. The model must outlive this.
  GapSolver(const SpaceTimeModel &model, const Matrix &observed, const Feedback &feedback);

  /// Improves a completion that agrees with the observed values, until a further step would move its unknowns
  /// by about `tolerance` of their standard errors.
  void solve(Completion &completion, double tolerance);
  /// A random error of the solution, which is zero where a value was observed.
  Completion drawError(double tolerance);

  /// v and r of spacetime.h, times by series, for a completion or for an error of one.
  Matrix whitenedOf(const Completion &completion, bool isError = false);
  Matrix residualsOf(const Completion &completion, bool isError = false);
  /// Were all other stations known and w 1, a gap's variance would be the product of these two. The first is
  /// times by stations, and zero where a value was observed.
  Matrix temporalVariances() const;
  Vector spatialVariances() const { return mSpatial.head(mStations); }

private:
  template <typename Body>
  void forEachGroup(const Body &body) const;
  Index widthOf(Index group) const { return std::min<Index>(kLanes, mStations - kLanes * group); }

  /// From the values to v and s. `valuesOf(group, lanes)` adds a group's.
  template <typename Values>
  void whiten(const Values &valuesOf, const Matrix &coefficients, const Vector &mean);
  void whiten(const Completion &completion, bool isError);
  void whiten(const Vector &unknowns);
  /// Half the gradient of the sum of squares, from that by v and the latest s.
  void gradient(Vector &result);
  void precondition(const Vector &vector, Vector &result) const;
  Vector sumsByTime(const Vector &unknowns) const;
  /// From the gradient by v and the latest s.
  void descend(Completion &completion, double tolerance);

  const SpaceTimeModel &mModel;
  const Feedback &mFeedback;
  Index mStations, mTimes;
  Whitening mOwn, mCommon;
  Vector mDecays;
  AcrossStations mAcross;
  SparseRows mSpaceTransposed;
  Vector mSpatial;
  std::vector<std::optional<OwnGaps>> mGroups;  // of kLanes stations
  Indices mStarts;                              // of each group's unknowns
  std::optional<Bridges> mMeanBridges;          // in the first lane
  Vector mMeanShares;  // by time, of the mean's noise that the observed stations leave open
  Matrix mCoefficientResiduals;
};

}  // namespace curvekrige
