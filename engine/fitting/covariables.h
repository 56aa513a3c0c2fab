// Other measured variables, made ready for cokriging.
#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

struct Covariable {
  std::string name;
  Points stations;
  Vector times;
  Matrix values;             ///< Without gaps
  bool sharesTimes = false;  ///< Its times overlap the primary's, as trace cokriging needs
  Index source = 0;          ///< Its place among those given
  Vector errors;             ///< Infinite for a faulty station, and else zero; empty if none is faulty

  /// Centred, at other times. Beyond its own it is zero, and so says nothing.
  Matrix anomaliesAt(const Vector &otherTimes) const;
};

/// Names and leaves out those that cannot help: constant ones, multiples of the primary or of each other, and
/// those that lie elsewhere. Their models leave `options.given` with them.
std::vector<Covariable> prepareCovariables(const Observations &observations, const Points &primaryStations,
                                           FitOptions &options, Feedback &feedback);

}  // namespace curvekrige
