// The variograms of one family as a vector of parameters for an optimiser.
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
