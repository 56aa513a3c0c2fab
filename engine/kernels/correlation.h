// Distances and correlations between two sets of points, vectorised down the first.
//
// For a difference d = a_i - b_j, u² = |plane (d_x, d_y)|² + (vertical d_z)², plus the squares of any
// covariates' weighted differences. The shapes are the correlations in variogram/variogram.h, with `exponent`
// for kappa, and
//
//   Matern32:  (1 + u) exp(-u)        Matern52:  (1 + u + u²/3) exp(-u).
#pragma once

#include <array>
#include <span>

#include "curvekrige/core/types.h"

namespace curvekrige {

using PointsRef = Eigen::Ref<const Points>;

/// One term of a covariance: sill * shape(u), where u is the length of the transformed difference.
struct CorrelationKernel {
  enum class Shape {
    Exponential,
    Matern32,
    Matern52,
    Gaussian,
    Spherical,
    Wave,
    Stable,
    Cubic,
    Gneiting,
    NegativePower,  ///< -u^exponent
    Logarithm,      ///< log u, for shapes that are looked up in a table
  };

  Shape shape = Shape::Exponential;
  double sill = 1;
  double exponent = 1;
  std::array<double, 4> plane{1, 0, 0, 1};  ///< Transforms the first two coordinates; by rows
  double vertical = 1;                      ///< Scales the third
  double nugget = 0;                        ///< Added where the untransformed distance is at most `samePlace`
  double samePlace = 0;
  bool add = false;        ///< Adds to the result instead of replacing it
  bool lowerOnly = false;  ///< May skip entries above the diagonal
};

/// The covariates of both sets, a column each and a row per point, and how a term uses them.
struct CovariateKernel {
  const ConstMatrixRef &a, &b;
  std::span<const std::pair<Index, double>> weights;  ///< Columns, and the factors of their differences
  Index slope = -1;  ///< If it is a column, the term is multiplied by (value - centre) / unit at both points
  double centre = 0, unit = 1;
};

/// Fills result(i, j) for row i of `a` and row j of `b`.
void correlate(const CorrelationKernel &kernel, const PointsRef &a, const PointsRef &b, MatrixRef result);
/// The same with covariates, whose shapes it does not check.
void correlate(const CorrelationKernel &kernel, const CovariateKernel &covariates, const PointsRef &a,
               const PointsRef &b, MatrixRef result);

}  // namespace curvekrige
