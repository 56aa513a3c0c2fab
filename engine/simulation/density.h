// The spectra of the variogram families in three dimensions.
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
