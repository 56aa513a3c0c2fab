// How much larger or smaller the errors are at a place than across the network.
//
// Let z_jt be the held-out error of station j in slice t over its network-wide standard error, and s_j the
// mean of z_jt² over the slices. The nearest stations have weights w_j, which fall smoothly to zero with
// distance and with the difference in covariates. The variance at a place is multiplied by exp(b'f), where
// the features f are
//
//   a constant;
//   the sum of w_j log s_j, over (w_0 + the sum of w_j): how rough the neighbourhood is;
//   log((w_0 + the sum of w_j z_jt² / s_j) / (w_0 + the sum of w_j)): how rough it is in this slice;
//   the logarithm of the kriging variance;
//   for positive data, the logarithm of the prediction over the slice's usual one;
//   the covariates.
//
// Each feature is held within the range that it has at the stations. This is a log-linear variance function
// (Davidian and Carroll 1987, JASA 82, 1079-1091); validation/localfit.h estimates b.
//
// A held-out station i must not be seen in its neighbours' errors. With r their partial correlation, (z_j + r
// z_i) / sqrt(1 - r²) is what z_j would be without it.
#pragma once

#include "curvekrige/kriging/network.h"

namespace curvekrige {

/// Plain data, which a saved model stores.
struct LocalVariance {
  enum Feature { kConstant, kRoughness, kSliceRoughness, kKrigingVariance, kLevel, kFirstOfCovariates };

  Indices stations;  ///< Whose held-out errors are known, in increasing order
  Matrix errors;     ///< Their z, stations by times; kNoData where there is none
  /// By time: the stations' mean, and what is added to it and to a prediction before their logarithms. Empty
  /// and 0 unless the data are positive.
  Vector levels;
  double levelShift = 0;
  Vector
      covariateScales;  ///< The differences at which weights fade; infinite for a covariate that is not used
  Vector coefficients, low, high;  ///< By feature. Without them, the variance is the same everywhere

  bool isEmpty() const { return coefficients.size() == 0; }
};

}  // namespace curvekrige
