// How stations depart from their neighbours over time: the part of gap filling that uses their own records.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

class Departures {
public:
  /// Learns from a sample of stations, a row each. `observed` tells gaps by kNoData.
  Departures(const Matrix &departures, const Matrix &observed);

  /// A station's curve, given its neighbours' prediction of it and its own values, at every gap in those.
  Vector complete(const Vector &neighbours, const Vector &observed) const;

private:
  void bridge(Vector &remainder) const;

  Matrix mShapes;  // times by regressors, each scaled by its prior deviation
  double mNoise = 0;
  double mMemory = 0, mDecay = 0;  // the remainder's correlation at d steps is mMemory * mDecay^d
};

}  // namespace curvekrige
