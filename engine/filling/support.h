// Times that few stations saw, or none.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// Those with values at under six stations, and at most half of them. `values` is stations by times.
Indices thinTimes(const Matrix &values);

/// What withheld values say of such times: their squared errors, over the variances that their own records
/// leave. Until many times have shown otherwise, that share is near 1.
class ThinTrial {
public:
  /// The matrices are stations by times. `errors` has kNoData where no value was withheld from `kept`.
  void add(const Vector &times, const Matrix &kept, const Matrix &errors, const Budget &budget);
  double share() const;

private:
  double mSquares = 0, mVariances = 0, mTimes = 0;
};

/// One or two stations cannot show how the stations differ at a time. So there, a filled value is given at
/// least the trial's share of the variance that the station's own record leaves (curves/timevariogram.h);
/// each further station takes three quarters off that, and half the network takes all. The excess joins
/// `shared`.
///
/// The matrices are stations by times. Returns the times with under three stations at which that variance is,
/// for the median station, a large part of the data's own.
Indices widenThinSlices(const Vector &times, const Matrix &values, const ThinTrial &trial, const Matrix &own,
                        Matrix &shared, const Budget &budget);

}  // namespace curvekrige
