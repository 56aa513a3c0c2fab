// The functions along the curve that simulated scores multiply.
//
// Let E (stations × slices) be the held-out errors over their kriging deviations, with columns scaled to
// length 1, and E'E = V D V'. The loadings (components × slices) are the leading rows of D^(1/2) V', with
// each column scaled to the calibrated deviation of its slice. That is a truncated Karhunen-Loève expansion
// of the error (Ramsay and Silverman 2005, Functional Data Analysis, chapter 8).
#pragma once

#include <optional>

#include "curvekrige/model/model.h"

namespace curvekrige {

/// The first `count` functions of a Fourier or Legendre basis at increasing times, a row each. They are
/// orthonormal over the period (default: the times' span plus one step), or from the first time to the last.
/// A single time gives the single function 1.
Matrix orthonormalFunctions(Basis::Kind kind, Index count, const Vector &times, std::optional<double> period);

/// Rows whose cross-products are the covariance among slices of a block's error, for a unit of kriging
/// variance. The variances are the calibrated ones, and the correlations those of the held-out errors.
Matrix errorLoadings(const Model &model, const Block &block, const Kriging &kriging, const Vector &slices,
                     const Feedback &feedback);

/// For the normal scores of rain, with unit variance: a lasting part, and a first-order autoregression with
/// the model's persistence from one of its times to the next.
Matrix rainLoadings(const Model &model, const Vector &slices);

}  // namespace curvekrige
