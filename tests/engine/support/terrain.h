// Stations in hills, and a variogram that reads their height in every way.
#pragma once

#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige::support {

inline constexpr const char *kTerrainModel =
    "0.2 Nug + 2 Exp(40, z1=500) + 0.5 Mat(inf, kappa=2.5, z1=300) + 0.4 Mat(30, kappa=1.2, z2=3, slope=z1, "
    "centre=500, unit=300)";

/// From the formulas.
inline double naiveCovariance(const Variogram &variogram, const Vector &lag, const Vector &a,
                              const Vector &b) {
  double total = lag.norm() == 0 ? variogram.nugget : 0;
  for (Structure part : variogram.structures) {
    double squared = lag.squaredNorm() / (part.scale * part.scale);
    for (Index k = 0; k < std::ssize(part.covariateScales); ++k)
      squared += std::pow((a[k] - b[k]) / part.covariateScales[k], 2);
    if (const auto &[k, centre, unit] = part.slope; k >= 0)
      part.sill *= (a[k] - centre) * (b[k] - centre) / (unit * unit);
    part.scale = 1;
    total += part.sill - naiveSemivariance({0, {part}}, std::sqrt(squared), 0);
  }
  return total;
}

inline Matrix naiveCovariances(const Variogram &variogram, const Matrix &xy, const Matrix &covariates) {
  Matrix result(xy.rows(), xy.rows());
  for (Index i = 0; i < xy.rows(); ++i)
    for (Index j = 0; j < xy.rows(); ++j)
      result(i, j) = naiveCovariance(variogram, xy.row(i) - xy.row(j), covariates.row(i), covariates.row(j));
  return result;
}

/// A height of 0 to 1000 that cools by 6 degrees, and a second covariate that is noise.
inline Observations inTerrain(Index stations, Index times, const std::string &variogram, unsigned seed) {
  Observations data = simulate(stations, times, "1 Nug", seed);
  data.covariates.fixed = uniform(stations, 2, seed + 1) * Eigen::Vector2d(1000, 5).asDiagonal();
  data.fixedNames = {"height", "noise"};
  const Points places = pointsOf(data.primary.xy);
  const Matrix among = Covariance(variogramOf(variogram), 150)
                           .between(places, data.covariates.fixed, places, data.covariates.fixed);
  data.primary.values =
      product(product(among, inverseRoot(among)), normal(stations, times, seed + 2)).colwise() -
      0.006 * data.covariates.fixed.col(0);
  return data;
}

/// The stations from `first` on, as many as `count`.
inline Observations partOf(const Observations &all, Index first, Index count) {
  Indices rows;
  for (Index i = first; i < first + count; ++i) rows.push_back(i);
  return {all.space, all.primary.rows(rows), all.covariates.rows(rows), all.fixedNames};
}

}  // namespace curvekrige::support
