#include "curvekrige/simulation/density.h"

#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <complex>
#include <numbers>

namespace curvekrige {
namespace {

using std::numbers::pi;

// Round choices of grid. The tests hold the waves drawn from it to every family's variogram.
constexpr double kWidth = 1.0 / 32, kLowest = -20, kHighest = 16;  // in the logarithm of wavenumber × scale
constexpr double kLowestOfPower = -9;

// The integral of r sin(kr) exp(-r^kappa), along a ray of the complex plane on which it hardly oscillates.
double stableTransform(double k, double kappa) {
  constexpr double kStep = 0.15;
  const double angle = pi / 4 / std::max(1.0, kappa);
  const double last = std::min(std::log(120 / k), std::log(70.0) / kappa);
  std::complex<double> sum = 0;
  for (int step = 0; step < 200; ++step) {
    const std::complex<double> logarithm(last - step * kStep, angle);
    sum += std::exp(2.0 * logarithm + std::complex<double>(0, k) * std::exp(logarithm) -
                    std::exp(kappa * logarithm));
  }
  return kStep * sum.imag();
}

// The same for Gneiting's model, which ends at a finite range.
double gneitingTransform(double k) {
  constexpr double kRange = 1 / 0.301187465825;
  constexpr int kSteps = 400;
  double sum = 0;
  for (int step = 1; step < kSteps && k < 40; ++step) {
    const double s = static_cast<double>(step) / kSteps;
    sum += s * std::sin(k * kRange * s) * (1 + s * (8 + s * (25 + 32 * s))) * std::pow(1 - s, 8);
  }
  return sum * kRange * kRange / kSteps;
}

// Per unit of the logarithm of k, for a sill and a scale of 1.
double densityOf(const Structure &structure, double k) {
  const double cube = k * k * k, kappa = structure.family == Family::Matern ? structure.kappa : 0.5;
  switch (structure.family) {
    case Family::Gaussian:
      return cube * std::exp(-k * k / 4) / (2 * std::sqrt(pi));
    case Family::Spherical:
      return 3 * k / pi * std::pow(boost::math::sph_bessel(1, k / 2), 2);
    case Family::Cubic:
      return 210 / (pi * k) * std::pow(boost::math::sph_bessel(2, k / 2), 2);
    case Family::Stable:
      return 2 / pi * k * k * stableTransform(k, structure.kappa);
    case Family::Gneiting:
      return 2 / pi * k * k * gneitingTransform(k);
    default:
      return 2 * cube * std::pow(1 + k * k, -kappa - 1.5) / boost::math::beta(1.5, kappa);
  }
}

// The waves beyond each end of the bands are lumped at that end, with their effect on the semivariance.
std::vector<Shell> powerShells(const Structure &structure, double reach) {
  const double exponent = structure.scale;
  const double factor = structure.sill * 2 * std::tgamma(2 + exponent) * std::sin(pi * exponent / 2) / pi;
  const auto shell = [&](double position, double width, double span) {
    const double k = std::exp(position) / reach;
    return Shell{k, width, factor * std::pow(k, -exponent) * span};
  };
  std::vector<Shell> shells{shell(kLowestOfPower, 0, 1 / (2 - exponent)), shell(kHighest, 0, 1 / exponent)};
  for (int band = 0; band < (kHighest - kLowestOfPower) / kWidth; ++band)
    shells.push_back(shell(kLowestOfPower + (band + 0.5) * kWidth, kWidth, kWidth));
  return shells;
}

}  // namespace

std::vector<Shell> shellsOf(const Structure &structure, double reach) {
  if (structure.family == Family::Power) return powerShells(structure, reach);
  if (structure.family == Family::Wave) return {{pi / structure.scale, 0, structure.sill}};
  const bool ripples = structure.family == Family::Spherical || structure.family == Family::Cubic;
  const int samples = ripples ? 16 : 1;
  std::vector<Shell> shells;
  const double highest = kHighest + std::clamp(std::log(structure.scale / reach), 0.0, 12.0);
  double total = 0;
  for (int band = 0; band < (highest - kLowest) / kWidth; ++band) {
    double share = 0;
    for (int i = 0; i < samples; ++i)
      share += densityOf(structure, std::exp(kLowest + (band + (i + 0.5) / samples) * kWidth)) / samples;
    if (!(share > 1e-14)) continue;
    total += share * kWidth;
    shells.push_back({std::exp(kLowest + (band + 0.5) * kWidth) / structure.scale, kWidth,
                      structure.sill * share * kWidth});
  }
  if (total < 0.999)  // a very rough model
    shells.push_back({std::exp(highest) / structure.scale, 0, structure.sill * (1 - total)});
  return shells;
}

}  // namespace curvekrige
