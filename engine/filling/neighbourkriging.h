// Kriging of one station's anomaly from those of other stations.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/solver/neighbourhood.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// Where the stations are, and how exact.
struct StationLayout {
  Points stations;
  Vector errors;                 ///< The variance of each station's measurements
  Matrix covariates;             ///< A column for each, or none
  std::vector<Indices> nearest;  ///< Each station's neighbours, nearest first

  StationLayout(Points givenStations, Vector givenErrors, Matrix givenCovariates, const Feedback &feedback,
                const Budget &budget);
};

/// At one time: the variogram's, plus the covariates times slopes that are drawn anew at each time.
struct AnomalyCovariance {
  Variogram variogram;
  Matrix effects;  ///< A row per station, whose dot products are the covariances that the slopes give; may be
                   ///< empty
};

struct NeighbourWeights {
  Indices stations;
  Vector weights;
  double variance = 0;
};

/// Keep one for each thread.
class NeighbourKriging {
public:
  /// The nugget is each station's own, even where two share a place. Both arguments must outlive this.
  NeighbourKriging(const StationLayout &layout, const AnomalyCovariance &model);

  /// Simple kriging from the nearest `count` stations for which `isUsable(station)`. Valid until the next
  /// call.
  template <typename Test>
  const NeighbourWeights &from(Index station, Index count, const Test &isUsable) {
    mChosen.clear();
    for (const Index other : mLayout.nearest[station]) {
      if (isUsable(other)) mChosen.push_back(other);
      if (std::ssize(mChosen) == count) break;
    }
    if (station != mStation || mChosen != mLatest.stations) solve(station, 0);
    return mLatest;
  }
  /// With weights that add up to 1.
  const NeighbourWeights &ordinary(Index station, const Indices &others);
  /// Of the stations' measurements.
  Matrix covariancesAmong(const Indices &stations) const;

private:
  void solve(Index station, Index terms);

  const StationLayout &mLayout;
  const Matrix &mEffects;
  double mNugget;
  Covariance mCovariance;
  NeighbourhoodSystem mSystem;
  Points mPlaces;
  Indices mChosen;
  Index mStation = -1;
  NeighbourWeights mLatest;
};

}  // namespace curvekrige
