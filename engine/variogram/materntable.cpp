#include "curvekrige/variogram/materntable.h"

#include <boost/math/special_functions/bessel.hpp>

namespace curvekrige {

MaternTable::MaternTable(double kappa) : mPieces(4, kPieces) {
  const auto bessel = [](double order, double u) {
    using namespace boost::math::policies;
    return boost::math::cyl_bessel_k(order, u, make_policy(promote_double<false>()));
  };
  const double constant = std::pow(2, 1 - kappa) / std::tgamma(kappa);
  double previous = 0, previousSlope = 0;
  for (Index node = 0; node <= kPieces; ++node) {
    const double u = std::exp(kFirst + static_cast<double>(node) / kPerUnit);
    const bool flat =
        std::pow(u, 2 * std::min(kappa, 1.0)) < 1e-17;  // where the Bessel function may overflow
    const double factor = constant * std::pow(u, kappa);
    const double value = flat ? 1 : factor * bessel(kappa, u);
    const double slope = flat ? 0 : -factor * u * bessel(std::abs(kappa - 1), u) / kPerUnit;
    const double rise = value - previous;
    if (node > 0)
      mPieces.col(node - 1) << previous, previousSlope, 3 * rise - 2 * previousSlope - slope,
          previousSlope + slope - 2 * rise;
    previous = value;
    previousSlope = slope;
  }
}

}  // namespace curvekrige
