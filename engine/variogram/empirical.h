// The empirical trace-variogram: half the mean integrated squared difference of curves a distance apart.
//
// With x_i the orthonormal coordinates of station i, and N pairs in a bin,
//
//   gamma = sum of |x_i - x_j|² / (2N)
//   cross:  sum of (x_i - x_j) . (y_i - y_j) / (2N)
//   robust: sum over coordinates c of (mean of |x_ic - x_jc|^(1/2))^4 / (2 (0.457 + 0.494 / N)).
//
// The first is from Giraldo, Delicado and Mateu, "Geostatistics for functional data: an ordinary kriging
// approach", and the last from Cressie and Hawkins (1980, Mathematical Geology 12). The unit is the values'
// squared times the time's. geofd 2.0 omits the half, so its sills are twice these. The default of sqrt(pairs
// a direction) / 1.5 bins, from 4 to 15, is a round choice.
#pragma once

#include <optional>

#include "curvekrige/core/budget.h"
#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct EmpiricalOptions {
  std::optional<Index> bins;  ///< Equal, from 0. Zero gives the cloud; unset, a number to suit the pairs
  std::optional<double> maxDistance;  ///< Unset: half the stations' extent, or all of it for few stations
  bool robust = false;                ///< Cressie and Hawkins's estimator, coordinate by coordinate
  Index directions = 1;               ///< Equal sectors, the first centred on north
};

/// A bin that holds pairs, or one pair of the cloud.
struct Lag {
  Index bin = 0;  ///< From 1
  Index pairs = 0;
  double distance = 0;  ///< The mean
  double gamma = 0;
  double direction = 0;           ///< Degrees clockwise from north, 0 to 180
  Index first = -1, second = -1;  ///< The stations of a pair in the cloud
};

struct EmpiricalVariogram {
  std::vector<Lag> lags;
  double maxDistance = 0;
  Index stationsUsed = 0;  ///< Fewer than all where the pairs would be too many
};

/// `coordinates` has a row per station, in an orthonormal basis. With `others`, of the same shape, the result
/// is their cross-variogram. Memory does not grow with the pairs, except in the cloud, which is thinned.
EmpiricalVariogram empiricalVariogram(const Points &stations, const Matrix &coordinates,
                                      const EmpiricalOptions &options, Feedback &feedback,
                                      const Matrix *others = nullptr, const Budget &budget = usualBudget());

}  // namespace curvekrige
