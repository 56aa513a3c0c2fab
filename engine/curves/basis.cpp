#include "curvekrige/curves/basis.h"

#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

#include "curvekrige/core/error.h"
#include "curvekrige/core/require.h"
#include "curvekrige/curves/coordinates.h"
#include "curvekrige/curves/splines.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr const char *kColumnsRule = "Curves need a column per basis function";

Matrix fourierDesign(const Vector &phases, Index size, double period, int derivative) {
  Matrix result(phases.size(), size);
  result.col(0).setConstant(derivative == 0 ? 1 : 0);
  for (Index j = 1; j < size; ++j) {
    const Index harmonic = (j + 1) / 2, quarters = derivative + (j + 1) % 2;  // sines first, then cosines
    const double frequency = 2 * std::numbers::pi * static_cast<double>(harmonic) / period;
    result.col(j) = std::pow(frequency, derivative) *
                    (frequency * phases.array() + static_cast<double>(quarters) * std::numbers::pi / 2).sin();
  }
  return result;
}

// On -1 to 1. Differentiating Bonnet's recurrence gives each derivative from the one below.
Matrix legendreDesign(const Vector &x, Index size, int derivative) {
  Matrix below = Matrix::Zero(x.size(), size), result = below;
  for (int d = 0; d <= derivative; ++d, below = result) {
    result.col(0).setConstant(d == 0 ? 1 : 0);
    for (Index j = 1; j < size; ++j) {
      const auto n = static_cast<double>(j);
      result.col(j) = (2 * n - 1) / n * (x.cwiseProduct(result.col(j - 1)) + d * below.col(j - 1));
      if (j > 1) result.col(j) -= (n - 1) / n * result.col(j - 2);
    }
  }
  return result;
}

void checkBasis(const Basis::Options &options) {
  const Vector &nodes = options.nodes;
  if (nodes.size() == 0 || !nodes.allFinite() ||
      std::adjacent_find(nodes.begin(), nodes.end(), std::greater_equal()) != nodes.end())
    throw InputError("The times must be finite and increasing. Check TIMES.");
  if (options.kind == Basis::Kind::Linear) return;
  if (nodes.size() < 2) throw InputError("A single slice cannot be smoothed. Set BASIS to none.");
  if (options.size < 1 || options.size > Basis::kLargestSize)
    throw InputError(concat("NBASIS must be from 1 to ", Basis::kLargestSize, "."));
  if (options.kind == Basis::Kind::Fourier && !(options.period > 0 && std::isfinite(options.period)))
    throw InputError("PERIOD must be above 0.");
  if (options.kind != Basis::Kind::BSpline) return;
  if (options.order < 1 || options.order > Splines::kHighestOrder)
    throw InputError(concat("ORDER must be from 1 to ", Splines::kHighestOrder, "."));
  if (options.size < options.order)
    throw InputError(concat("B-splines of ORDER ", options.order, " need an NBASIS of at least ",
                            options.order, ". Raise NBASIS or lower ORDER."));
}

}  // namespace

Basis::Basis(Options options) : mOptions(std::move(options)) {
  checkBasis(mOptions);
  if (kind() == Kind::Linear) {
    mOptions.size = mOptions.nodes.size();
    mRoot = hatGramRoot(mOptions.nodes);
    return;
  }
  Matrix products = gram(0);
  products.diagonal() *= 1 + 1e-12;  // a period far longer than the domain makes the functions dependent
  mInverseRoot = inverseRoot(products);
  if (mInverseRoot.size() == 0)
    throw InputError("The basis functions cannot be told apart on these times. Lower NBASIS or PERIOD.");
  mRoot = product(products, mInverseRoot);
}

std::shared_ptr<const Basis> Basis::linear(const Vector &nodes) {
  return std::make_shared<Basis>(Options{.nodes = nodes});
}

Matrix Basis::evaluate(const ConstMatrixRef &coefficients, const Vector &times) const {
  requireCount(coefficients.cols(), size(), kColumnsRule);
  if (kind() == Kind::Linear) return interpolate(coefficients, mOptions.nodes, times);
  return outerProducts(coefficients, design(times));
}

Matrix Basis::design(const Vector &times, int derivative) const {
  const Vector elapsed = times.array() - first();
  if (kind() == Kind::Fourier) return fourierDesign(elapsed, size(), mOptions.period, derivative);
  if (kind() == Kind::BSpline)
    return Splines{first(), last(), size(), mOptions.order}.design(times, derivative);
  const double stretch = 2 / (last() - first());
  return std::pow(stretch, derivative) * legendreDesign(stretch * elapsed.array() - 1, size(), derivative);
}

Matrix Basis::gram(int derivative) const {
  using Rule = boost::math::quadrature::gauss<double, 10>;
  const double length = last() - first();
  const double periods = kind() == Kind::Fourier ? std::clamp(length / mOptions.period, 1.0, 1e4) : 1;
  const Index panels = kind() == Kind::BSpline
                           ? size() - mOptions.order + 1
                           : static_cast<Index>(periods * static_cast<double>(size() + 1));
  // Legendre polynomials wave fastest at the ends, so their panels are narrow there.
  Vector edges = Vector::LinSpaced(panels + 1, 0, 1);
  if (kind() == Kind::Legendre) edges = (1 - (std::numbers::pi * edges.array()).cos()) / 2;
  Matrix result = Matrix::Zero(size(), size());
  for (Index start = 0; start < panels; start += 100) {
    Vector times(10 * std::min<Index>(100, panels - start)), roots(times.size());
    for (Index i = 0; i < times.size(); ++i) {
      const Index panel = start + i / 10;
      const double half = length * (edges[panel + 1] - edges[panel]) / 2, side = i % 2 == 0 ? -1 : 1;
      times[i] = first() + length * edges[panel] + half * (1 + side * Rule::abscissa()[i % 10 / 2]);
      roots[i] = std::sqrt(half * Rule::weights()[i % 10 / 2]);
    }
    const Matrix weighted = roots.asDiagonal() * design(times, derivative);
    result += innerProducts(weighted, weighted);
  }
  return result;
}

Matrix Basis::toOrthonormal(const ConstMatrixRef &coefficients) const {
  requireCount(coefficients.cols(), size(), kColumnsRule);
  if (kind() != Kind::Linear) return product(coefficients, mRoot);
  Matrix result = coefficients * mRoot.col(0).asDiagonal();
  for (Index j = 0; j + 1 < size(); ++j) result.col(j) += mRoot(j, 1) * coefficients.col(j + 1);
  return result;
}

Matrix Basis::fromOrthonormal(const ConstMatrixRef &coordinates) const {
  requireCount(coordinates.cols(), size(), kColumnsRule);
  if (kind() != Kind::Linear) return outerProducts(coordinates, mInverseRoot);
  Matrix result = coordinates;
  for (Index j = size() - 1; j >= 0; --j) {
    if (j + 1 < size()) result.col(j) -= mRoot(j, 1) * result.col(j + 1);
    result.col(j) /= mRoot(j, 0);
  }
  return result;
}

Matrix interpolate(const ConstMatrixRef &values, const Vector &nodes, const Vector &times) {
  requireCount(values.cols(), nodes.size(), "The values need a column per node");
  if (times.size() > 0) requireAtLeast(nodes.size(), 1, "Interpolation needs nodes");
  Matrix result(values.rows(), times.size());
  for (Index j = 0; j < times.size(); ++j) {
    const Index after = std::upper_bound(nodes.begin(), nodes.end(), times[j]) - nodes.begin();
    const Index before = std::max<Index>(after - 1, 0);
    result.col(j) = values.col(before);
    if (after > 0 && after < nodes.size() && times[j] != nodes[before])
      result.col(j) += (times[j] - nodes[before]) / (nodes[after] - nodes[before]) *
                       (values.col(after) - values.col(before));
  }
  return result;
}

Vector wrapped(Vector slices, const Vector &times, double period) {
  requireAtLeast(times.size(), 1, "Wrapping needs times");
  for (double &time : slices)
    if (time < times[0] || time > times[times.size() - 1])
      time -= period * std::floor((time - times[0]) / period);
  return slices;
}

Vector quadratureWeights(const Vector &times) {
  const Index last = times.size() - 1;
  Vector weights = Vector::Ones(times.size());
  for (Index j = 0; j <= last && last > 0; ++j)
    weights[j] = (times[std::min(j + 1, last)] - times[std::max<Index>(j - 1, 0)]) / 2;
  return weights;
}

}  // namespace curvekrige
