#include "curvekrige/simulation/spectrum.h"

#include <boost/random/chi_squared_distribution.hpp>
#include <numbers>

#include "curvekrige/simulation/stream.h"

namespace curvekrige {
namespace {

using std::numbers::pi;

// The first is a round choice, and the second the real root of x³ = x + 1.
constexpr double kFinestDetail = 3e-4;          // of the shortest scale; finer waves get few draws
constexpr double kPlastic = 1.324717957244746;  // its powers spread pairs of numbers evenly

// The share of a wave's variance that shows within a distance, roughly.
double visible(double wavenumber, double distance) {
  return std::min(1.0, std::pow(wavenumber * distance, 2) / 6);
}

// In turns per unit of each covariate, for a wave with `turns` per unit of length.
Vector covariateTurns(const Structure &structure, double turns, Index covariates, RandomStream &random) {
  Vector result = Vector::Zero(covariates);
  if (structure.covariateScales.empty()) return result;
  const double degrees = 3 + (structure.family == Family::Matern ? 2 * structure.kappa : 1);
  const double variance = structure.family == Family::Gaussian
                              ? 2
                              : (1 + std::pow(2 * pi * turns * structure.scale, 2)) /
                                    boost::random::chi_squared_distribution<double>(degrees)(random);
  for (Index k = 0; k < std::min(covariates, std::ssize(structure.covariateScales)); ++k)
    result[k] = std::sqrt(variance) * random.normal() / (2 * pi * structure.covariateScales[k]);
  return result;
}

}  // namespace

Spectrum::Spectrum(const Variogram &variogram, double reach)
    : mStructures(variogram.structures), mCovariates(variogram.covariates()) {
  for (Structure &structure : mStructures) {
    mIsOfCovariatesAlone.push_back(std::isinf(structure.scale));
    if (std::isinf(structure.scale)) structure.scale = std::isfinite(reach) ? reach / 3 : 1;
  }
  double shortest = reach;
  for (Index s = 0; s < std::ssize(mStructures); ++s) {
    if (mStructures[s].sill == 0) continue;
    if (mStructures[s].family != Family::Power) shortest = std::min(shortest, mStructures[s].scale);
    for (const Shell &shell : shellsOf(mStructures[s], reach)) mBands.push_back({shell, s, 0});
  }
  if (mBands.empty()) return;

  // A band's chance is the mean, over distances, of its share of the semivariance there.
  std::vector<double> distances{reach, variogram.isBounded() ? kInfinity : reach};
  double longest = shortest;
  for (const Structure &structure : mStructures)
    longest = std::max(longest, structure.family == Family::Power ? reach : std::min(reach, structure.scale));
  for (int step = 0; longest * std::exp(-step) >= kFinestDetail * shortest; ++step)
    distances.push_back(longest * std::exp(-step));
  double total = 0;
  for (const double distance : distances) {
    double semivariance = variogram.nugget;
    for (const Band &band : mBands)
      semivariance += band.shell.variance * visible(band.shell.wavenumber, distance);
    for (Band &band : mBands) {
      const double share = band.shell.variance * visible(band.shell.wavenumber, distance) / semivariance;
      band.chance += share;
      total += share;
    }
  }
  for (Band &band : mBands) band.chance /= total;
  std::erase_if(mBands, [](const Band &band) { return !(band.chance > 0); });
}

Waves Spectrum::draw(Index count, std::uint64_t seed) const {
  if (mBands.empty()) return {};
  RandomStream random(seed);
  const double start = random.uniform(), firstTurn = random.uniform(), firstHeight = random.uniform();
  Waves waves{Points(count, 3), Vector(count), Matrix(count, mCovariates)};
  const bool hasSlopes =
      std::ranges::any_of(mStructures, [](const Structure &s) { return s.slope.covariate >= 0; });
  auto band = mBands.begin();
  double passed = 0;
  for (Index j = 0; j < count; ++j) {
    const auto step = static_cast<double>(j);
    const double position = (step + start) / static_cast<double>(count);
    while (passed + band->chance < position && band + 1 != mBands.end()) passed += band++->chance;
    const double within = std::clamp((position - passed) / band->chance, 0.0, 1.0) - 0.5;
    const double turns = band->shell.wavenumber * std::exp(within * band->shell.width) / (2 * pi);
    waves.amplitudes[j] = std::sqrt(band->shell.variance / band->chance / static_cast<double>(count));

    // Opposite directions give the same wave, so half the sphere will do.
    const double bearing = pi * std::fmod(firstTurn + step / kPlastic, 1.0);
    const double up = 2 * std::fmod(firstHeight + step / (kPlastic * kPlastic), 1.0) - 1;
    const Structure &structure = mStructures[band->structure];
    const double level = std::sqrt(1 - up * up), along = level * std::cos(bearing),
                 across = level * std::sin(bearing) / structure.ratio;
    const double sine = std::sin(structure.angle * pi / 180), cosine = std::cos(structure.angle * pi / 180);
    waves.frequencies.row(j) << along * sine + across * cosine, along * cosine - across * sine, up;
    waves.frequencies.row(j) *= mIsOfCovariatesAlone[band->structure] ? 0 : turns;
    waves.covariateFrequencies.row(j) = covariateTurns(structure, turns, mCovariates, random);
    if (hasSlopes) waves.slopes.push_back(structure.slope);
  }
  return waves;
}

}  // namespace curvekrige
