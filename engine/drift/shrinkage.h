// Decides how far the slope of each covariate is shrunk towards zero.
//
// An exponential variogram and the slopes' prior variances (slopevariances.h) are fitted in turn, both by
// REML. A slope that its prior would shrink by less than 5% is left free, as a term of the drift, which is
// the limit of an infinite variance. The other slopes become part of the variogram
// (variogram/shrunkslopes.h).
#pragma once

#include "curvekrige/drift/slopedata.h"

namespace curvekrige {

struct OfferedSlope {
  Index column = 0;
  /// Those of one group share a variance. Only in group 0 can a slope be free.
  Index group = 0;
};

struct Shrinkage {
  Indices free;      ///< Columns, in increasing order
  Variogram shrunk;  ///< As withShrunkSlopes() takes them
  /// By column: the effective degrees of freedom, from 0 if left out to 1 if free. Those of group 0 are no
  /// less than without the other groups.
  Vector degrees;
};

/// The slices are at most the budget's sample for a drift. No offered covariate may be constant. The search
/// starts with the columns `likelyFree` in the drift. Throws InputError if the stations are too few for a
/// variogram.
Shrinkage shrinkSlopes(const SlopeData &data, const std::vector<OfferedSlope> &offered,
                       const Indices &likelyFree, const Budget &budget, const Feedback &feedback);

}  // namespace curvekrige
