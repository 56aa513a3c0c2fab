// Folds in which a held-out station lacks data as a map's cell does.
//
// Leaving out one station at a time is such a test only where the stations lie at random. A station with a
// twin is predicted from that twin, and none is as far from the rest as a cell in a hole. So, with the
// distances of space/celldistances.h:
//
// 1. Stations within a tenth of the cells' median distance of each other leave together.
// 2. From the longest distances down, discs of stations become folds, until as many held-out stations are
//    that far from the rest as cells are. A shortfall of one binomial standard error is let pass. Cells that
//    are nearer to a station than any held-out station can be, as between gridded ones, are not counted.
//
// No fold has more than a quarter of the stations. The folds depend on the stations' places alone, and on
// the water if there are barriers.
#pragma once

#include "curvekrige/kriging/network.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

struct CellFolds {
  explicit CellFolds(const Points &stations, const Space &space = {});

  Indices labels;            ///< By station, from 0 in the order of the folds' first stations
  double closeDistance = 0;  ///< That of step 1
};

/// The folds on which a model is chosen and calibrated. A covariable leaves with the stations at its places.
/// If it is also measured where they are not, some new places have it. It then stays with as large a share of
/// the folds as those places have of all that are measured, up to a half.
Folds foldsForChoices(const Network &network, const Space &space = {});

/// The stations' `errors`, which may be empty, with an infinite one for each station that lies within the
/// distance of step 1 of another that keeps its own. Where such twins share their noise, they pull a
/// variogram's range down to their distance, and it is better fitted without them. Nothing changes if that
/// leaves fewer than `fewest`.
Vector errorsWithoutTwins(const Points &stations, const Vector &errors, Index fewest);

/// For each of the `places`, the label of the nearest station within `reach`, or else -1.
Indices labelsNear(const Points &places, const Points &stations, const Indices &labels, double reach);

/// Deals the folds of the first set into at most `count` larger ones, whatever the order of the stations.
Folds mergedFolds(Folds folds, const Points &stations, Index count);

}  // namespace curvekrige
