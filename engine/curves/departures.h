// How stations depart from their neighbours over time: the part of gap filling that uses their own records.
//
// A station's departure d (T times) is X b + r. The regressors X (T × p) are scaled so that b has a standard
// normal prior, and r has the correlation memory × decay^k at k steps. With s² the variance that r is worth,
// b = (X'X + s² I)^-1 X'd over the observed times, as in probabilistic principal components (Tipping and
// Bishop 1999, Journal of the Royal Statistical Society B 61, 611-622).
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
