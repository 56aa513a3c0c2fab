// How far each curve lies from what the trusted stations around it predict.
#pragma once

#include "curvekrige/cluster/adjacency.h"
#include "curvekrige/screening/screening.h"

namespace curvekrige {

struct Disagreement {
  Matrix predicted;
  Matrix deviations;  ///< The usual size of each error, by station and time
  /// In robust standard deviations across the network: the largest of those of the station's mean error, of
  /// the spread about that mean, and of its worst error.
  Vector statistic;
  Vector z;
};

/// Kriges every station from the `trusted` ones but itself, under a variogram fitted to those.
Disagreement measureDisagreement(const ScreeningData &data, const Indices &trusted, const Adjacency &nearest,
                                 const Feedback &feedback);

}  // namespace curvekrige
