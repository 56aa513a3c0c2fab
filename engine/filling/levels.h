// Each station's level, and the curve that all stations share: the first guess at a record's gaps, and what
// the data leave open about it.
//
// The value of station i at time t is level_i + common(t) + anomaly. The anomalies count as independent, the
// common curve is a Markov process (curves/markov.h), and a level differs from the mean of its neighbours' by
// a normal amount. Those two priors are what tells levels from times where groups of stations share no time:
// without them, the two-way layout is disconnected and any split fits (Searle 1971, Linear Models, chapter
// 7).
//
// Let O be the times × stations matrix of ones where a value is observed, N its column sums, M the map from
// sums by time to the kriged common curve, D the map from levels to those differences, and r the anomalies'
// variance over theirs. The levels solve
//
//   (diag(N) - O' M O + r D' D) levels = the stations' sums - O' M (the times' sums),
//
// by conjugate gradients. With A for that matrix, their covariance is the anomalies' variance times A^-1. For
// any columns V, V (V' A V)^-1 V' is a part of A^-1. It is nearly all that matters if V is A^-1 of some slow
// waves in time, summed over each station's times, since what the data leave open is how early stations
// compare with late ones.
#pragma once

#include "curvekrige/curves/markov.h"

namespace curvekrige {

struct LevelModel {
  MarkovProcess common;  ///< Its noise is what all stations share at one time
  double anomalyVariance = 1;
  double neighbourWeight = 0;  ///< r
};

struct Levels {
  Vector stations;  ///< 0 for a station without values
  Vector common, commonVariance;
};

/// The error of level_i + common(t) that is left open: it has the variance |stations.row(i) - times.row(t)|².
struct LevelErrors {
  Matrix stations, times;
};

/// `observed` has a row per time and a column per station, with kNoData at gaps. `nearest` lists each
/// station's neighbours, nearest first.
LevelModel fitLevelModel(const Vector &times, const Matrix &observed, const std::vector<Indices> &nearest,
                         double leastVariance, const Budget &budget);
Levels solveLevels(const Vector &times, const Matrix &observed, const std::vector<Indices> &nearest,
                   const LevelModel &model);
LevelErrors levelErrors(const Vector &times, const Matrix &observed, const std::vector<Indices> &nearest,
                        const LevelModel &model);

}  // namespace curvekrige
