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
#pragma once

#include <optional>

#include "curvekrige/core/optimise.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

struct ShapeOptions {
  Family family = Family::Exponential;
  std::optional<double> kappa;  ///< Fitted if unset
  bool anisotropy = false;
  bool nested = false;  ///< Two structures of the family, a short and a long one
};

/// The parameters are the logarithm of the practical range, then as needed: kappa, two for the anisotropy,
/// and the second structure's range and share. Bounds and starts follow from the distances in the data.
class Shapes {
public:
  Shapes(const ShapeOptions &options, double spacing, double diameter);

  const Search &bounds() const { return mBounds; }
  std::vector<Vector> starts() const;
  /// Without a nugget, and with partial sills that sum to 1.
  Variogram at(const Vector &parameters) const;

private:
  ShapeOptions mOptions;
  double mDiameter;
  Search mBounds;
  Vector mStart;
};

}  // namespace curvekrige
