// The Matérn correlation for any smoothness, without a Bessel function per pair of points.
//
//   rho(u) = c u^kappa K_kappa(u),   d rho / d log u = -c u^(kappa + 1) K_(kappa - 1)(u),
//
// where c = 2^(1 - kappa) / Gamma(kappa), and K is the modified Bessel function of the second kind (DLMF
// 10.29). The table spans log u from -24 to 5 with 64 pieces a unit, which are round choices. It gives 1
// below and 0 above.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Cubic Hermite pieces in log u, good to about 1e-9.
class MaternTable {
public:
  explicit MaternTable(double kappa);

  double atLogarithm(double logU) const {
    const double position = (logU - kFirst) * kPerUnit;
    if (!(position >= 0)) return std::isnan(position) ? kNoData : 1;
    if (position >= kPieces) return 0;
    const auto piece = static_cast<Index>(position);
    const double s = position - static_cast<double>(piece);
    const double *c = &mPieces(0, piece);
    return c[0] + s * (c[1] + s * (c[2] + s * c[3]));
  }

private:
  static constexpr double kFirst = -24, kPerUnit = 64;
  static constexpr Index kPieces = 29 * 64;
  Matrix mPieces;
};

}  // namespace curvekrige
