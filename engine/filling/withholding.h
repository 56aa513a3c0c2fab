// Trials of gap filling on values that are known, which calibrate its variances.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Each trial cuts gaps, with the lengths of the record's real ones, into a quarter of the stations. The
/// choice is fixed by their places, and so does not depend on their order.
class Withholding {
public:
  /// `observed` is times by stations, with kNoData at gaps, and must outlive this.
  Withholding(const Points &stations, const Matrix &observed);

  /// Enough to try so many stations, or else all.
  Index trials(Index stations) const;
  /// `observed` with the trial's gaps.
  Matrix kept(Index trial) const;

private:
  const Matrix &mObserved;
  Indices mOrder, mLengths;
};

struct WithheldValue {
  double error, own, shared;  ///< The last two are the parts of its variance
  double observed = 0;
};

/// Holding estimates to a lower bound raises their total. This factor on their height above it takes that
/// back, as far as the withheld values show it.
double gainAbove(double lowest, const std::vector<WithheldValue> &values);

/// The factors a and b for which the errors are likeliest, as normal ones of the variance a own + b shared.
/// Each factor leans towards 1 where the errors say little.
Vector fitVarianceFactors(const std::vector<WithheldValue> &values);

}  // namespace curvekrige
