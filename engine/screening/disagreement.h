// How far each curve lies from what the trusted stations around it predict.
//
// These are standardised cross-validation errors (Cressie 1993, Statistics for Spatial Data, section 2.6.4):
//
//   e_it = (value_it - predicted_it) / (k_i s_t l_i),
//
// where k_i is station i's kriging deviation over the median one, s_t a robust deviation of the errors at
// time t, and l_i the median size of its neighbours' errors over the network's, to the power 0.75.
// `deviations` is that divisor, and `z` the root mean square of e_i. The statistic scores the mean of e_i,
// the logarithm of its spread and that of its peak, each as (value - median) / (MAD / 0.6745) across the
// stations, with more allowed for short records.
//
// The power, and the floors and shrinkage of the deviations, are round choices, not derived; docs/outliers.md
// measures them together.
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
