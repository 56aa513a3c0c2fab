// What the network as a whole shows to be possible.
//
// Values are compared as departures from their time's usual one, so that a summer's day in winter is out of
// reach. Where few stations tell that usual value, and for a station's latest value, which may be news, the
// values themselves count too.
#pragma once

#include "curvekrige/kriging/observationerrors.h"
#include "curvekrige/robust/polish.h"

namespace curvekrige {

class PossibleValues {
public:
  /// `values` is stations by times, with kNoData at gaps. It and its `polish` must outlive this. The `faulty`
  /// stations, in increasing order, take no part.
  PossibleValues(const Matrix &values, const MedianPolish &polish, const Indices &faulty);

  /// The few, at most one in fifty, that a gap of half the others' range parts from all of those. Unless the
  /// values `areLogarithms` already, positive ones must be parted so in their logarithms too, as they may be
  /// skewed.
  std::vector<Cell> farBeyondAll(bool areLogarithms) const;

  /// Moves those of the `suspects` that lie within the range of the other stations' sound values to the
  /// result.
  std::vector<Cell> takePossible(std::vector<Cell> &suspects) const;

private:
  double departure(Index station, Index time) const;

  const Matrix &mValues;
  const MedianPolish &mPolish;
  Vector mCounts;  // by time, of the sound stations' values
  Indices mSound;
};

}  // namespace curvekrige
