// Variogram models, in gstat's parameters.
//
//   gamma(h) = nugget + sum over structures of sill × (1 - rho(u)),   gamma(0) = 0.
//
// u is the length of h over `scale`, after its part across the long axis is divided by `ratio`. The scale is
// not the practical range. With k for kappa, rho(u) is
//
//   Exponential  exp(-u)                 Matern     2^(1-k) u^k K_k(u) / Gamma(k)
//   Gaussian     exp(-u²)                Spherical  1 - 1.5 u + 0.5 u³, and 0 beyond 1
//   Stable       exp(-u^k)               Cubic      1 - 7 u² + 8.75 u³ - 3.5 u^5 + 0.75 u^7, and 0 beyond 1
//   Wave         sin(pi u) / (pi u)      Gneiting   (1 + 8 s + 25 s² + 32 s³) (1 - s)^8, and 0 beyond s = 1
//
// where s = 0.301187465825 u. Cubic and Gneiting, with that constant, are geoR's; the others are gstat's
// (Pebesma 2004, Computers & Geosciences 30). The covariance is C(h) = C(0) - gamma(h). The limits in
// isSmooth() are round choices.
//
// A structure may also depend on covariates z_k, in two ways (Rasmussen and Williams 2006, Gaussian Processes
// for Machine Learning, sections 4.2.4 and 5.1):
//
//   distance   u² gains the sum of ((z_k - z_k') / c_k)². With an infinite scale, that is a curved effect.
//   slope      the covariance is multiplied by (z - centre) (z' - centre) / unit², which makes it that of a
//              slope on z that varies in space. With an infinite scale, it is a shrunk slope: one slope for
//              all places, with the prior variance sill / unit², as in ridge regression.
//
// Only Exponential, Matern and Gaussian take covariates, as they are valid in any number of dimensions.
//
// Supported: part of curvekrige.h.
#pragma once

#include <memory>

#include "curvekrige/kernels/correlation.h"

namespace curvekrige {

enum class Family { Exponential, Spherical, Gaussian, Matern, Wave, Stable, Cubic, Gneiting, Power };
inline constexpr int kFamilyCount = 9;

/// The covariate whose slope a structure describes. Its sill is the variance one `unit` from the `centre`.
struct VaryingSlope {
  Index covariate = -1;  ///< From 0; -1 for none
  double centre = 0, unit = 1;
};

/// One structure: sill * (1 - correlation(h / scale)), or sill * h^scale for Family::Power.
struct Structure {
  Family family = Family::Exponential;
  double sill = 1;  ///< Partial
  double scale = 1;
  double kappa = 0.5;  ///< Smoothness of Matern and Stable
  double angle = 0;    ///< Of the long axis, in degrees clockwise from north
  double ratio = 1;    ///< Short axis over long
  std::vector<double>
      covariateScales;  ///< The c_k, by covariate; infinite, or left off, for one that is not in the distance
  VaryingSlope slope;

  bool takesCovariates() const {
    return family == Family::Exponential || family == Family::Matern || family == Family::Gaussian;
  }
  bool reads(Index covariate) const;
  bool isShrunkSlope() const;
  bool hasKappa() const { return family == Family::Matern || family == Family::Stable; }
  /// Whether it is so flat at the origin that close stations make the kriging system nearly singular.
  bool isSmooth() const;
};

struct Variogram {
  double nugget = 0;
  std::vector<Structure> structures;

  /// The nugget plus the partial sills.
  double sill() const;
  bool isBounded() const;
  bool reads(Index covariate) const;
  /// How many covariates a place must have: one more than the last that it reads.
  Index covariates() const;
  /// Its shrunk slopes alone, and all else.
  Variogram shrunkSlopes() const;
  Variogram withoutShrunkSlopes() const;
  Variogram scaled(double factor) const;
  Variogram operator+(const Variogram &other) const;
  /// At the given distances in one direction (degrees clockwise from north), between places with the same
  /// covariates.
  Vector semivariance(const Vector &distances, double direction = 0) const;
  double semivarianceAt(double distance, double direction = 0) const;
  /// At the given differences of location.
  Vector semivariance(const Points &lags) const;
};

/// (z - centre) / unit for each of the `slopes`, a column each, from a row of `covariates` per place.
Matrix slopeFactors(const Variogram &slopes, const ConstMatrixRef &covariates);

class MaternTable;

/// A variogram made ready for evaluation. Immutable and thread-safe.
class Covariance {
public:
  /// An unbounded model gets a constant that makes it positive definite among stations within `diameter` of
  /// each other. Kriging with an estimated mean does not depend on that constant.
  Covariance(const Variogram &variogram, double diameter);

  /// With any slopes' covariates at one unit from their centres.
  double variance() const { return mVariance; }
  /// At each place, from its row of `covariates`.
  Vector variances(const ConstMatrixRef &covariates) const;

  /// Fills result(i, j) for row i of `a` and row j of `b`.
  void between(const PointsRef &a, const PointsRef &b, MatrixRef result) const {
    fill(a, Matrix(), b, Matrix(), result, false);
  }
  Matrix between(const PointsRef &a, const PointsRef &b) const;
  /// Fills at least the lower triangle.
  void among(const PointsRef &points, MatrixRef result) const {
    fill(points, Matrix(), points, Matrix(), result, true);
  }

  /// The same with the points' covariates, a row each. They may be empty if the variogram reads none.
  void between(const PointsRef &a, const ConstMatrixRef &atA, const PointsRef &b, const ConstMatrixRef &atB,
               MatrixRef result) const {
    fill(a, atA, b, atB, result, false);
  }
  Matrix between(const PointsRef &a, const ConstMatrixRef &atA, const PointsRef &b,
                 const ConstMatrixRef &atB) const;
  void among(const PointsRef &points, const ConstMatrixRef &covariates, MatrixRef result) const {
    fill(points, covariates, points, covariates, result, true);
  }

private:
  struct Term {
    CorrelationKernel kernel;
    std::shared_ptr<const MaternTable> table;
    std::vector<std::pair<Index, double>> weights;
    VaryingSlope slope;
  };

  void requireCovariates(const ConstMatrixRef &covariates, Index places) const;
  void fill(const PointsRef &a, const ConstMatrixRef &atA, const PointsRef &b, const ConstMatrixRef &atB,
            MatrixRef &result, bool lowerOnly) const;

  std::vector<Term> mTerms;
  Variogram mShrunk;
  double mOffset = 0, mVariance = 0;
  Index mCovariates = 0;
};

/// The direct and cross-variograms of several variables: the upper triangle by rows.
struct Coregionalisation {
  std::vector<Variogram> entries;

  Index variables() const;
  Index position(Index a, Index b) const;
  const Variogram &at(Index a, Index b) const { return entries[position(a, b)]; }
};

}  // namespace curvekrige
