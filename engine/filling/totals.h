// What each rain gauge's gaps should add up to.
//
// Square roots and heavy tails lose water where a gauge is filled from far away, and holding fills to zero
// adds some. Either would pass for a trend when the gauge opens. A fill that is linear in the amounts, each
// over its station's ratio (ratios.h), keeps the totals if a station has a level, and no other shape or
// memory. So a station's fills are multiplied by
//
//   (the total of the linear fills + p) / (their own total + p),
//
// where p is worth some wet days, so that a few short gaps are left nearly as they are.
#pragma once

#include "curvekrige/filling/filling.h"

namespace curvekrige {

/// Those factors. `amounts` are the record's, with kNoData at gaps, and `filled` has its fills. Both are
/// times by stations.
Vector gainsThatKeepTotals(const Filling &filling, const Matrix &amounts, const Matrix &filled,
                           const Feedback &feedback);

}  // namespace curvekrige
