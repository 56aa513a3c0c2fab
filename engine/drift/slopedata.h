// What generalised least squares needs, for slopes that all stations share.
#pragma once

#include "curvekrige/variogram/shrunkslopes.h"

namespace curvekrige {

/// Each matrix has a row per station.
struct SlopeData {
  Points stations;
  Matrix slices;
  Vector errors;  ///< The variances of the stations' measurements, infinite at a faulty one. May be empty
  Matrix drift;   ///< Terms that are free in any case
  Matrix covariates;

  SlopeData rows(const Indices &chosen) const;
  /// The stations that are not faulty.
  Indices soundRows() const;

  /// An exponential variogram of a sample of the slices, by REML. The drift gains the `free` terms, and
  /// `shrunk` is as withShrunkSlopes() takes it. A pure nugget if the terms leave nothing. Throws InputError
  /// if the stations are too few.
  Variogram pilotVariogram(const Matrix &free, const Variogram &shrunk, const Budget &budget,
                           const Feedback &feedback) const;
  /// The columns freed of the drift, and whitened under such a variogram less its shrunk slopes. No station
  /// may be faulty.
  Likelihood::Whitened whiten(const Variogram &variogram, const Matrix &columns, const Budget &budget,
                              const Feedback &feedback) const;

private:
  Vector errorsOfSample(const Budget &budget) const;
};

/// With A the whitened terms, z_t a whitened slice, and V the prior variances of the slopes,
///
///   slopes_t = (A'A + V^-1)^-1 A' z_t.
struct WhitenedSlopes {
  /// The first columns are the terms. `precisions` has V^-1 for each, which is zero for a free slope.
  WhitenedSlopes(const Likelihood::Whitened &whitened, const Vector &precisions);

  Matrix slopes;   ///< Terms by slices
  Matrix inverse;  ///< Times a slice's `noise`, the covariance of its slopes
  Vector noise;
  double degrees = 0;  ///< Effective
};

}  // namespace curvekrige
