// One filling of a record's gaps, under a model that is already fitted.
//
// A value is level_i + common(t) + anomaly (levels.h). A station's anomaly is the kriged anomaly of its
// neighbours plus its own departure from them (curves/departures.h). The neighbours have gaps too, so all
// stations are updated in turn from the others' current curves: damped Jacobi sweeps towards the conditional
// mean of a Markov random field (Besag 1974, Journal of the Royal Statistical Society B 36, 192-236).
#pragma once

#include <optional>

#include "curvekrige/curves/departures.h"
#include "curvekrige/filling/levels.h"
#include "curvekrige/filling/neighbourkriging.h"

namespace curvekrige {

struct FillModel {
  Vector times;
  LevelModel levels;
  MarkovProcess anomalies;  ///< Of one station, along the curve
  AnomalyCovariance covariance;
  std::optional<Departures> departures;
  double lowest = -kInfinity, highest = kInfinity;
  const Budget *budget = nullptr;
};

/// Its matrices have a row per time and a column per station. A station without values takes no part.
class Filling {
public:
  /// The variances of the filled values, in two parts that add up; zero where a value was observed.
  struct Variances {
    Matrix own;     ///< What would be left were all the neighbours observed
    Matrix shared;  ///< What their gaps add, which nearby stations have in common
  };

  /// Finds the levels. `layout` and `model` must outlive this; the model may still be learning.
  Filling(const StationLayout &layout, const FillModel &model, Matrix observed, const Feedback &feedback);

  /// The first guess: each station's own anomalies, kriged along the curve. Where most of its neighbours are
  /// missing too, which sweeps would be slow to mend, that is combined with the stations further off.
  void start();
  void sweep(int count);

  /// The sample's, with kNoData at gaps.
  Matrix observedAnomalies() const { return mObserved(Eigen::all, mSample).colwise() - mLevels.common; }
  /// All, as filled.
  Matrix anomalies() const { return mCurves.colwise() - mLevels.common; }
  Matrix values() const { return mCurves.rowwise() + mLevels.stations.transpose(); }
  /// The sample's curves less their neighbours' prediction, a row each.
  Matrix departures() const;
  Variances variances() const;

private:
  bool isSeen(Index time, Index station) const { return !std::isnan(mObserved(time, station)); }
  Vector fromNeighbours(Index station) const;
  /// By time, the share of the neighbours' absolute weights that falls on gaps.
  Vector missingShare(Index station) const;
  /// By time, the share of an anomaly's variance that the station's own record leaves.
  Vector leftByOwnRecord(const MarkovSmoother &smoother) const;
  const NeighbourWeights &fromObserved(NeighbourKriging &kriging, Index station, Index time) const;
  Vector spreadByTime() const;
  Vector remainderByTime(const Vector &spread) const;

  const StationLayout &mLayout;
  const FillModel &mModel;
  const Feedback &mFeedback;
  Levels mLevels;
  Matrix mObserved, mCurves;  // less the stations' levels
  std::vector<bool> mHasValues;
  Indices mGappy, mSample;                 // the latter are some of the stations that have values
  std::vector<NeighbourWeights> mWeights;  // of those two
};

}  // namespace curvekrige
