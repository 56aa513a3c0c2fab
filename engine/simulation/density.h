// The spectra of the variogram families in three dimensions.
//
// An isotropic model is a mixture of waves of wavenumber k:
//
//   gamma(h) = integral of (1 - sin(kh) / kh) f(k) dk,   f(k) = (2k / pi) integral of r sin(kr) C(r) dr,
//
// where C is the covariance (Chilès and Delfiner 2012, Geostatistics: Modeling Spatial Uncertainty, chapter
// 2). A shell's variance is the integral of f over its band. Stable and Gneiting are integrated numerically,
// Wave is the single shell k = pi / scale, and the others have closed forms.
#pragma once

#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// The variance that waves of one band of wavenumbers carry.
struct Shell {
  double wavenumber = 0;  ///< Radians per unit of length, along the long axis
  double width = 0;       ///< Of the band, in the logarithm
  double variance = 0;
};

/// Shells whose sum of variance × (1 - sin(kh) / kh) is the structure's semivariance. That holds from a
/// millionth of the scale or of `reach`, whichever is less; and for the power model, up to many times
/// `reach`.
std::vector<Shell> shellsOf(const Structure &structure, double reach);

}  // namespace curvekrige
