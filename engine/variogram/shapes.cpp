#include "curvekrige/variogram/shapes.h"

#include <numbers>

#include "curvekrige/core/error.h"
#include "curvekrige/core/require.h"

namespace curvekrige {
namespace {

// The distance at which the correlation has about died out, over the scale.
double rangePerScale(const Structure &structure) {
  switch (structure.family) {
    case Family::Exponential:
      return 3;
    case Family::Gaussian:
    case Family::Gneiting:
      return std::sqrt(3);
    case Family::Matern:
      return 3 * std::pow(2 * structure.kappa, 0.42);
    case Family::Stable:
      return std::pow(3, 1 / structure.kappa);
    default:
      return 1;
  }
}

// Round choices, in spacings of the stations: the least d that is searched, and the least to start from.
constexpr double kLeastSearched = 0.02, kLeastStart = 0.08;

constexpr double kPrice = 2;

bool fitsKappa(const ShapeOptions &options) { return Structure{options.family}.hasKappa() && !options.kappa; }

}  // namespace

Shapes::Shapes(const ShapeOptions &options, double spacing, double diameter)
    : mOptions(options), mSpacing(spacing), mDiameter(diameter) {
  if (options.family == Family::Power) mOptions.nested = false;
  if (options.family == Family::Stable && options.kappa > 2.0)
    throw InputError("The stable model's KAPPA is at most 2. Lower it, or use MODEL=matern.");
  if (options.kappa && !(*options.kappa >= 0.05 && *options.kappa <= 20))
    throw InputError("KAPPA must be from 0.05 to 20.");
  std::vector<Eigen::RowVector3d> rows;  // lower bound, start, upper bound
  if (options.family == Family::Power) {
    rows.emplace_back(0.05, 1, 1.95);
  } else {
    rows.emplace_back(std::log(spacing / 2), 0, std::log(30 * diameter));
  }
  if (fitsKappa(options))
    rows.emplace_back(std::log(0.2), 0, std::log(options.family == Family::Stable ? 2 : 5));
  if (options.anisotropy) rows.insert(rows.end(), 2, {-1.6, 0, 1.6});
  if (mOptions.nested) rows.insert(rows.end(), {{-7, -2.5, -0.7}, {-9, -2, 4}});
  mFirstOfCovariates = std::ssize(rows);
  for (const CovariateUse &use : options.covariates) {
    for (int k = 0; use.inDistance && k < (mOptions.nested ? 2 : 1); ++k) {
      mDistances.push_back(std::ssize(rows));
      rows.emplace_back(
          std::log(kLeastSearched * spacing),
          std::log(std::clamp(use.start > 0 ? use.start : spacing, kLeastStart * spacing, 3 * diameter)),
          std::log(3 * diameter));
    }
    rows.insert(rows.end(), (use.curved ? 1 : 0) + (use.sloped ? 1 : 0), {-12, -3, 3});
  }
  Matrix table(rows.size(), 3);
  for (Index i = 0; i < table.rows(); ++i) table.row(i) = rows[i];
  mBounds = {table.col(0), table.col(2)};
  mStart = table.col(1);
}

std::vector<Vector> Shapes::starts() const {
  // Models that reach their sill abruptly, or wave about it, have many local optima.
  const bool rugged = mOptions.family == Family::Spherical || mOptions.family == Family::Wave ||
                      mOptions.family == Family::Cubic;
  const int count = rugged ? 16 : 4;
  std::vector<Vector> all(count, mStart);
  for (int k = 0; k < count; ++k)
    all[k][0] = std::lerp(mBounds.lower[0], mBounds.upper[0], (k + 1.0) / (count + 1));
  for (int k = 0; mOptions.nested && k < count; ++k) {  // a second structure that is longer and stronger
    all.push_back(all[k]);
    all.back().tail(2) << -1.5, 0;
  }
  return all;
}

Variogram Shapes::at(const Vector &parameters) const {
  requireAtLeast(parameters.size(), mStart.size(), "The shape needs a parameter per bound");
  Structure structure{.family = mOptions.family, .kappa = mOptions.kappa.value_or(0.5)};
  Index next = 1;
  if (fitsKappa(mOptions)) structure.kappa = std::exp(parameters[next++]);
  if (structure.family == Family::Stable) structure.kappa = std::min(structure.kappa, 2.0);
  if (mOptions.anisotropy) {  // as a vector at twice the angle, which is smooth through the isotropic case
    const double a = parameters[next], b = parameters[next + 1];
    structure.ratio = std::exp(-std::hypot(a, b));
    structure.angle = std::fmod(180 + std::atan2(b, a) * 90 / std::numbers::pi, 180);
    next += 2;
  }
  if (structure.family == Family::Power) {
    structure.scale = parameters[0];
    structure.sill = std::pow(mDiameter, -structure.scale);
  } else {
    structure.scale = std::exp(parameters[0]) / rangePerScale(structure) / std::sqrt(structure.ratio);
  }
  Variogram variogram{0, {structure}};
  if (mOptions.nested) {
    Structure shorter = structure;
    shorter.scale *= std::exp(parameters[next]);
    shorter.sill = 1 / (1 + std::exp(-parameters[next + 1]));
    structure.sill = 1 - shorter.sill;
    variogram.structures = {shorter, structure};
  }
  if (mOptions.covariates.empty()) return variogram;
  addCovariates(parameters, variogram);
  return variogram.scaled(1 / variogram.sill());
}

void Shapes::addCovariates(const Vector &parameters, Variogram &variogram) const {
  const Structure plain = variogram.structures.back();
  // A curve's share is of the semivariance across the network, which unlike the sill the data can tell.
  const double across = variogram.semivarianceAt(mDiameter);
  const auto setScale = [](Structure &structure, Index column, double scale) {
    structure.covariateScales.resize(std::max(std::ssize(structure.covariateScales), column + 1), kInfinity);
    structure.covariateScales[column] = scale;
  };
  Index next = mFirstOfCovariates;
  for (const CovariateUse &use : mOptions.covariates) {
    for (int k = 0; use.inDistance && k < (mOptions.nested ? 2 : 1); ++k) {
      Structure &structure = variogram.structures[k];
      if (const double d = std::exp(parameters[next++]); d > 0)
        setScale(structure, use.column, use.deviation * structure.scale / d);
    }
    if (use.curved) {
      Structure curve{Family::Matern, across * std::exp(parameters[next++]), kInfinity, 2.5};
      setScale(curve, use.column, use.deviation);
      variogram.structures.push_back(curve);
    }
    if (use.sloped) {
      Structure &slope = variogram.structures.emplace_back(plain);
      slope.sill = std::exp(parameters[next++]);
      slope.slope = {use.column, use.mean, use.deviation};
    }
  }
}

double Shapes::penalty(const Vector &parameters) const {
  double total = 0;
  for (const Index k : mDistances) total += kPrice / (1 + mSpacing / std::exp(parameters[k]));
  return total;
}

Indices Shapes::distances() const { return mDistances; }

}  // namespace curvekrige
