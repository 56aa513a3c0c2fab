// How much wetter or dirtier each station is than the others, whichever times it saw.
//
// Let S_jk be the sum of station j's amounts over the times that it shares with its neighbour k, plus one
// usual amount. The ratios l make each station's sums what its neighbours' imply:
//
//   sum over k of S_jk = sum over k of (S_jk + S_kj) l_j / (l_j + l_k).
//
// A station that shares few times thus takes its neighbours' ratio.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// The usual amount: the mean of those above zero, or 1 if there are none.
double meanWet(const Matrix &amounts);

/// `amounts` are times by stations, never negative, and kNoData at gaps. `nearest` lists each station's
/// neighbours, nearest first. The ratios' geometric mean is 1.
Vector stationRatios(const Matrix &amounts, const std::vector<Indices> &nearest);

}  // namespace curvekrige
