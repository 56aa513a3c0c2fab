// A drift of straight terms, fitted once for the whole network.
//
// With P as in variogram/likelihood.h under a pilot exponential variogram, and F the terms, slice t has the
// generalised least-squares coefficients b_t = (F' P F)^-1 F' P z_t, of covariance s_t² (F' P F)^-1, where
// s_t² is its residual variance (Cressie 1993, Statistics for Spatial Data, section 3.4).
#pragma once

#include "curvekrige/drift/gam.h"

namespace curvekrige {

/// `inputs` are those of terms.h, and `values` is stations by slices. `errors` are the variances of the
/// stations' measurements, infinite for one that is left out, and may be empty.
Gam fitStraightDrift(const std::vector<Term> &terms, const Matrix &inputs, const Matrix &values,
                     const Vector &errors, const Feedback &feedback, const Budget &budget);

}  // namespace curvekrige
