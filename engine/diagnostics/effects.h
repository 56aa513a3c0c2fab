// What each term of a fitted drift does to the curves.
//
// For universal kriging, with F the terms (stations × terms), z_t a slice and P as in variogram/likelihood.h
// for a constant mean and the sum of the fit's variograms,
//
//   beta_t = (F' P F)^-1 F' P z_t,   cov(beta_t) = s_t² (F' P F)^-1,
//
// where s_t² is the slice's whitened residual variance. That is generalised least squares (Cressie 1993,
// Statistics for Spatial Data), and takes the variogram as known. Shrunk slopes join F, and the
// inverses of their prior variances join the diagonal of F' P F. Other terms have the covariances of
// drift/gam.h and drift/varying.h.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

/// On the transformed scale.
struct DriftEffect {
  enum class Kind {
    Coefficient,  ///< The change for one unit of the term, at the times in `x`
    Smooth,       ///< The effect at the covariate's values in `x`, averaged over the slices
    Surface,      ///< The same over `x` (east) and `y` (north), as the rows of `slices`
  };

  Kind kind = Kind::Coefficient;
  std::string name;
  bool isOfCoordinates = false;
  Vector x, y;
  Vector estimate, sd;  ///< For a smooth, `sd` is that of a typical slice
  Matrix slices;        ///< Of a smooth: its effect in some of the slices, a row each
};

std::vector<DriftEffect> driftEffects(const Fit &fit, const Feedback &feedback = Feedback());

}  // namespace curvekrige
