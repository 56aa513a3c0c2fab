// Each station's level, and the curve that all stations share.
//
// The value of station i at time t is level_i + common(t) + anomaly. The levels are free, the anomalies count
// as independent, and the common curve is a Markov process (markov.h). That prior is what tells levels from
// times where groups of stations share no time: without it, the two-way layout is disconnected and any split
// fits (Searle 1971, Linear Models, chapter 7). With O the times × stations matrix of ones where a value is
// observed, N its column sums, and M the map from sums by time to the kriged common curve, the levels solve
//
//   (diag(N) - O' M O) levels = the stations' sums - O' M (the times' sums),
//
// by conjugate gradients.
#pragma once

#include "curvekrige/curves/filling/markov.h"

namespace curvekrige {

struct LevelModel {
  MarkovProcess common;  ///< Its noise is what all stations share at one time
  double anomalyVariance = 1;
};

struct Levels {
  Vector stations;  ///< 0 for a station without values
  Vector common, commonVariance;
};

/// `observed` has a row per time and a column per station, with kNoData at gaps.
LevelModel fitLevelModel(const Vector &times, const Matrix &observed, double leastVariance);
Levels solveLevels(const Vector &times, const Matrix &observed, const LevelModel &model);

}  // namespace curvekrige
