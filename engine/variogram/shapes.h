// The variograms of one family as a vector of parameters for an optimiser.
//
// With range r, and anisotropy parameters (p, q),
//
//   ratio = exp(-|(p, q)|),   angle = atan2(q, p) / 2,   scale = r / (c sqrt(ratio)),
//
// so r is the geometric mean of the ranges along the two axes. The correlation is about 0.05 at c scales: c
// is 3 for Exponential, sqrt(3) for Gaussian and Gneiting, 3^(1/kappa) for Stable, and the approximation 3 (2
// kappa)^0.42 for Matern. It is 1 for the others. Power has its exponent in the range's place.
//
// The bounds are round choices: r from half the spacing to 30 diameters, a fitted kappa from 0.2 to 5 (2 for
// Stable), and p and q within 1.6, which is a ratio of 1 to 5 along either.
//
// A covariate with the deviation s enters the distance by d, the horizontal distance that a difference of s
// counts as: its c is s × scale / d. The search pays about 2 for each d above the stations' spacing, as in
// Akaike's criterion, and nothing for one far below it. A curved effect has the
// smoothness 5/2 and c = s, and a slope has the range and family of the first structure.
#pragma once

#include <optional>

#include "curvekrige/core/optimise.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// A covariate as a variogram may use it.
struct CovariateUse {
  Index column = 0;
  double mean = 0, deviation = 1;  ///< At the stations
  bool inDistance = true, curved = false, sloped = false;
  bool isDoubtful = false;  ///< It shows no straight effect, and so has no slope to vary
  double start = 0;         ///< A first guess at its d; 0 for none
};

struct ShapeOptions {
  Family family = Family::Exponential;
  std::optional<double> kappa;  ///< Fitted if unset
  bool anisotropy = false;
  bool nested = false;  ///< Two structures of the family, a short and a long one
  std::vector<CovariateUse> covariates;
};

/// The parameters are the logarithm of the practical range, then as needed: kappa, two for the anisotropy,
/// the second structure's range and share, and for each covariate its d (one for each structure) and the
/// shares of its curve and its slope. Bounds and starts follow from the distances in the data.
class Shapes {
public:
  Shapes(const ShapeOptions &options, double spacing, double diameter);

  const Search &bounds() const { return mBounds; }
  std::vector<Vector> starts() const;
  /// Without a nugget, and with partial sills that sum to 1.
  Variogram at(const Vector &parameters) const;
  /// What the covariates in the distance add to minus twice the log-likelihood.
  double penalty(const Vector &parameters) const;
  /// The parameters that are the logarithm of a d. Minus infinity takes that covariate out of the distance.
  Indices distances() const;

private:
  void addCovariates(const Vector &parameters, Variogram &variogram) const;

  ShapeOptions mOptions;
  double mSpacing, mDiameter;
  Index mFirstOfCovariates = 0;
  Indices mDistances;  // the parameters that are a d
  Search mBounds;
  Vector mStart;
};

}  // namespace curvekrige
