// What the network as a whole shows to be possible.
//
// Values are compared as departures from their time's usual one, so that a summer's day in winter is out of
// reach. Where few stations tell that usual value, and for a station's latest value, which may be news, the
// values themselves count too.
#pragma once

#include "curvekrige/kriging/observationerrors.h"

namespace curvekrige {

/// `values` and `departures` are stations by times, with kNoData at gaps and at faulty stations.
class PossibleValues {
public:
  PossibleValues(Matrix values, Matrix departures);

  /// The few, at most one in fifty, that a gap of half the others' range parts from all of those. Unless the
  /// values `areLogarithms` already, positive ones must be parted so in their logarithms too, as they may be
  /// skewed.
  std::vector<Cell> farBeyondAll(bool areLogarithms) const;

  /// Moves those of the `suspects` that lie within the range of the other stations' sound values to the
  /// result.
  std::vector<Cell> takePossible(std::vector<Cell> &suspects) const;

private:
  Matrix mValues, mDepartures;
};

}  // namespace curvekrige
