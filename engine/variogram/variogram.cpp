#include "curvekrige/variogram/variogram.h"

#include <functional>
#include <numbers>

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/product.h"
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

bool Structure::reads(Index covariate) const {
  return slope.covariate == covariate ||
         (covariate < std::ssize(covariateScales) && std::isfinite(covariateScales[covariate]));
}

bool Structure::isShrunkSlope() const {
  return slope.covariate >= 0 && std::isinf(scale) && takesCovariates() &&
         std::ranges::all_of(covariateScales, [](double c) { return std::isinf(c); });
}

Variogram Variogram::shrunkSlopes() const {
  Variogram slopes{0, structures};
  std::erase_if(slopes.structures, std::not_fn(&Structure::isShrunkSlope));
  return slopes;
}

Variogram Variogram::withoutShrunkSlopes() const {
  Variogram rest = *this;
  std::erase_if(rest.structures, std::mem_fn(&Structure::isShrunkSlope));
  return rest;
}

bool Variogram::reads(Index covariate) const {
  return std::ranges::any_of(structures, [=](const Structure &s) { return s.reads(covariate); });
}

Index Variogram::covariates() const {
  Index count = 0;
  for (const Structure &s : structures)
    count = std::max({count, std::ssize(s.covariateScales), s.slope.covariate + 1});
  while (count > 0 && !reads(count - 1)) --count;
  return count;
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

double Variogram::semivarianceAt(double distance, double direction) const {
  return semivariance(Vector(Vector::Constant(1, distance)), direction).value();
}

Vector Variogram::semivariance(const Points &lags) const {
  Variogram level = withoutShrunkSlopes();
  for (Structure &structure : level.structures) {
    structure.covariateScales.clear();
    structure.slope = {};
  }
  const Covariance covariance(level, 0);
  return covariance.variance() - covariance.between(lags, Points::Zero(1, 3)).array();
}

Covariance::Covariance(const Variogram &variogram, double diameter)
    : mVariance(variogram.nugget), mCovariates(variogram.covariates()) {
  for (const Structure &structure : variogram.structures) {
    if (structure.isShrunkSlope()) {
      mShrunk.structures.push_back(structure);
      mVariance += structure.sill;
      continue;
    }
    Term term{kernelOf(structure), nullptr, {}, structure.slope};
    for (Index k = 0; k < std::ssize(structure.covariateScales); ++k)
      if (std::isfinite(structure.covariateScales[k]))
        term.weights.emplace_back(k, 1 / structure.covariateScales[k]);
    if (!structure.takesCovariates() && (!term.weights.empty() || term.slope.covariate >= 0))
      throw InputError("Only the models Exp, Mat and Gau can depend on covariates. Use one of those.");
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

Matrix Covariance::between(const PointsRef &a, const ConstMatrixRef &atA, const PointsRef &b,
                           const ConstMatrixRef &atB) const {
  Matrix result(a.rows(), b.rows());
  between(a, atA, b, atB, result);
  return result;
}

void Covariance::requireCovariates(const ConstMatrixRef &covariates, Index places) const {
  if (mCovariates == 0 || places == 0) return;
  if (covariates.cols() < mCovariates)
    throw InputError(concat("VARIOGRAM reads z", mCovariates, ", and there are ", covariates.cols(),
                            " covariates that are constant in time. Give them in DRIFT_RASTERS or "
                            "DRIFT_FIELDS, or take it out."));
  requireCount(covariates.rows(), places, "The covariates need a row per place");
}

Vector Covariance::variances(const ConstMatrixRef &covariates) const {
  requireCovariates(covariates, covariates.rows());
  Vector result = Vector::Constant(covariates.rows(), mVariance);
  for (const Term &term : mTerms) {
    if (const auto &[column, centre, unit] = term.slope; column >= 0 && result.size() > 0)
      result.array() += term.kernel.sill * (((covariates.col(column).array() - centre) / unit).square() - 1);
  }
  if (mShrunk.structures.empty() || result.size() == 0) return result;
  const Matrix factors = slopeFactors(mShrunk, covariates);
  for (Index k = 0; k < factors.cols(); ++k)
    result.array() += mShrunk.structures[k].sill * (factors.col(k).array().square() - 1);
  return result;
}

Matrix slopeFactors(const Variogram &slopes, const ConstMatrixRef &covariates) {
  Matrix factors(covariates.rows(), slopes.structures.size());
  for (Index k = 0; k < factors.cols(); ++k) {
    const auto &[column, centre, unit] = slopes.structures[k].slope;
    factors.col(k) = (covariates.col(column).array() - centre) / unit;
  }
  return factors;
}

void Covariance::fill(const PointsRef &a, const ConstMatrixRef &atA, const PointsRef &b,
                      const ConstMatrixRef &atB, MatrixRef &result, bool lowerOnly) const {
  requireCovariates(atA, a.rows());
  requireCovariates(atB, b.rows());
  for (const Term &term : mTerms) {
    CorrelationKernel kernel = term.kernel;
    kernel.lowerOnly = lowerOnly;
    const auto &[slope, centre, unit] = term.slope;
    if (!term.table) {
      correlate(kernel, {atA, atB, term.weights, slope, centre, unit}, a, b, result);
      continue;
    }
    Matrix logarithms(a.rows(), b.rows());
    kernel.sill = 1;
    correlate(kernel, {atA, atB, term.weights}, a, b, logarithms);
    const auto factor = [&term](const ConstMatrixRef &covariates, Index row) {
      return term.slope.covariate < 0
                 ? 1
                 : (covariates(row, term.slope.covariate) - term.slope.centre) / term.slope.unit;
    };
    for (Index j = 0; j < result.cols(); ++j)
      for (Index i = lowerOnly ? j : 0; i < result.rows(); ++i)
        result(i, j) +=
            term.kernel.sill * factor(atA, i) * factor(atB, j) * term.table->atLogarithm(logarithms(i, j));
  }
  if (mOffset != 0) result.array() += mOffset;
  if (mShrunk.structures.empty() || result.size() == 0) return;
  Matrix weighted = slopeFactors(mShrunk, atB);
  for (Index k = 0; k < weighted.cols(); ++k) weighted.col(k) *= mShrunk.structures[k].sill;
  multiply(slopeFactors(mShrunk, atA), weighted, result,
           {.transposeRight = true, .update = ProductOptions::Update::Add});
}

Index Coregionalisation::variables() const {
  return std::lround((std::sqrt(8 * static_cast<double>(entries.size()) + 1) - 1) / 2);
}

Index Coregionalisation::position(Index a, Index b) const {
  if (a > b) std::swap(a, b);
  return a * variables() - a * (a - 1) / 2 + b - a;
}

}  // namespace curvekrige
