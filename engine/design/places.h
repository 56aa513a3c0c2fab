// Locations with what a design needs to know of them.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct Places {
  Points points = Points(0, 3);
  Matrix drift;  ///< A column per term besides the constant, each of a size near 1; may be empty
  /// The variance of a measurement there, in the units of the trace-variogram; infinite for a faulty station.
  /// May be empty.
  Vector errors;
  Matrix covariates;  ///< A column each, for variograms that read them; may be empty

  Index size() const { return points.rows(); }
  Places rows(const Indices &chosen) const;
  /// These, and then the others.
  Places operator+(const Places &others) const;
};

struct WeightedPlaces {
  Places places;
  Vector weights;
};

/// At most `count` of the targets, each standing for a compact group: the member nearest the group's centre
/// of weight. It takes their total weight, or with `takeLargest` the largest.
WeightedPlaces mergeTargets(const WeightedPlaces &targets, Index count, bool takeLargest);

}  // namespace curvekrige
