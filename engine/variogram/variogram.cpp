#include "curvekrige/variogram/variogram.h"

#include <numbers>

#include "curvekrige/variogram/materntable.h"

namespace curvekrige {
namespace {

CorrelationKernel::Shape shapeOf(const Structure &structure) {
  using enum CorrelationKernel::Shape;
  if (structure.family == Family::Matern) {
    if (structure.kappa == 0.5) return Exponential;
    if (structure.kappa == 1.5) return Matern32;
    if (structure.kappa == 2.5) return Matern52;
  }
  constexpr std::array shapes{Exponential, Spherical, Gaussian, Logarithm,    Wave,
                              Stable,      Cubic,     Gneiting, NegativePower};
  return shapes[static_cast<size_t>(structure.family)];
}

CorrelationKernel kernelOf(const Structure &structure) {
  const bool power = structure.family == Family::Power;
  const double along = power ? 1 : 1 / structure.scale, across = along / structure.ratio;
  const double angle = structure.angle * std::numbers::pi / 180;
  const double sine = std::sin(angle), cosine = std::cos(angle);
  return {.shape = shapeOf(structure),
          .sill = structure.sill,
          .exponent = power ? structure.scale : structure.kappa,
          .plane = {along * sine, along * cosine, across * cosine, -across * sine},
          .vertical = along};
}

}  // namespace

bool Structure::isSmooth() const {
  if (family == Family::Matern) return kappa >= 1;
  if (family == Family::Stable) return kappa > 1.5;
  if (family == Family::Power) return scale > 1.5;
  return family != Family::Exponential && family != Family::Spherical;
}

double Variogram::sill() const {
  double total = nugget;
  for (const Structure &structure : structures) total += structure.sill;
  return total;
}

bool Variogram::isBounded() const {
  return std::ranges::none_of(structures, [](const Structure &s) { return s.family == Family::Power; });
}

Variogram Variogram::scaled(double factor) const {
  Variogram result = *this;
  result.nugget *= factor;
  for (Structure &structure : result.structures) structure.sill *= factor;
  return result;
}

Variogram Variogram::operator+(const Variogram &other) const {
  Variogram result = *this;
  result.nugget += other.nugget;
  result.structures.insert(result.structures.end(), other.structures.begin(), other.structures.end());
  return result;
}

Vector Variogram::semivariance(const Vector &distances, double direction) const {
  const double angle = direction * std::numbers::pi / 180;
  return semivariance(Points(distances * Eigen::RowVector3d(std::sin(angle), std::cos(angle), 0)));
}

Vector Variogram::semivariance(const Points &lags) const {
  const Covariance covariance(*this, 0);
  return covariance.variance() - covariance.between(lags, Points::Zero(1, 3)).array();
}

Covariance::Covariance(const Variogram &variogram, double diameter) : mVariance(variogram.nugget) {
  for (const Structure &structure : variogram.structures) {
    Term term{kernelOf(structure), nullptr};
    if (term.kernel.shape == CorrelationKernel::Shape::Logarithm)
      term.table = std::make_shared<MaternTable>(structure.kappa);
    mTerms.push_back(term);
    if (structure.family == Family::Power) {
      mOffset += structure.sill * std::pow(diameter / structure.ratio, structure.scale) *
                 (1 + 2 / (2 - structure.scale));
    } else {
      mVariance += structure.sill;
    }
  }
  mVariance += mOffset;
  if (mTerms.empty() || mTerms[0].table)
    mTerms.insert(mTerms.begin(), {{.shape = CorrelationKernel::Shape::Spherical, .sill = 0}, nullptr});
  mTerms[0].kernel.nugget = variogram.nugget;
  for (Term &term : mTerms) {
    term.kernel.samePlace = 1e-10 * diameter;
    term.kernel.add = &term != mTerms.data() && !term.table;
  }
}

Matrix Covariance::between(const PointsRef &a, const PointsRef &b) const {
  Matrix result(a.rows(), b.rows());
  between(a, b, result);
  return result;
}

void Covariance::fill(const PointsRef &a, const PointsRef &b, MatrixRef &result, bool lowerOnly) const {
  for (const Term &term : mTerms) {
    CorrelationKernel kernel = term.kernel;
    kernel.lowerOnly = lowerOnly;
    if (!term.table) {
      correlate(kernel, a, b, result);
      continue;
    }
    Matrix logarithms(a.rows(), b.rows());
    kernel.sill = 1;
    correlate(kernel, a, b, logarithms);
    for (Index j = 0; j < result.cols(); ++j)
      for (Index i = lowerOnly ? j : 0; i < result.rows(); ++i)
        result(i, j) += term.kernel.sill * term.table->atLogarithm(logarithms(i, j));
  }
  if (mOffset != 0) result.array() += mOffset;
}

Index Coregionalisation::variables() const {
  return std::lround((std::sqrt(8 * static_cast<double>(entries.size()) + 1) - 1) / 2);
}

Index Coregionalisation::position(Index a, Index b) const {
  if (a > b) std::swap(a, b);
  return a * variables() - a * (a - 1) / 2 + b - a;
}

}  // namespace curvekrige
