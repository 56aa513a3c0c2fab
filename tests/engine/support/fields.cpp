#include "tests/engine/support/fields.h"

#include <Eigen/LU>
#include <boost/math/special_functions/bessel.hpp>
#include <numbers>
#include <random>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige::support {
namespace {

double naiveShape(const Structure &part, double h) {
  const double u = h / part.scale, k = part.kappa, s = 0.301187465825 * u;
  switch (part.family) {
    case Family::Exponential:
      return 1 - std::exp(-u);
    case Family::Spherical:
      return u < 1 ? 1.5 * u - 0.5 * u * u * u : 1;
    case Family::Gaussian:
      return 1 - std::exp(-u * u);
    case Family::Matern:
      return 1 - std::pow(2, 1 - k) * std::pow(u, k) * boost::math::cyl_bessel_k(k, u) / std::tgamma(k);
    case Family::Wave:
      return 1 - std::sin(std::numbers::pi * u) / (std::numbers::pi * u);
    case Family::Stable:
      return 1 - std::exp(-std::pow(u, k));
    case Family::Cubic:
      return u < 1 ? 7 * u * u - 8.75 * std::pow(u, 3) + 3.5 * std::pow(u, 5) - 0.75 * std::pow(u, 7) : 1;
    case Family::Gneiting:
      return s < 1 ? 1 - (1 + 8 * s + 25 * s * s + 32 * s * s * s) * std::pow(1 - s, 8) : 1;
    case Family::Power:
      break;
  }
  return std::pow(h, part.scale);
}

}  // namespace

Matrix uniform(Index rows, Index columns, unsigned seed) {
  std::mt19937 generator(seed);
  Matrix values(rows, columns);
  for (Index k = 0; k < values.size(); ++k)
    values(k) = (static_cast<double>(generator()) + 0.5) / 4294967296.0;
  return values;
}

Matrix normal(Index rows, Index columns, unsigned seed) {
  return uniform(rows, columns, seed).unaryExpr(&normalQuantile);
}

Points pointsOf(const Matrix &xy) { return Space().embed(xy); }

Variogram variogramOf(const std::string &text) { return parseVariograms(text).at(0); }

Observations simulate(Index stations, Index times, const std::string &variogram, unsigned seed) {
  const Matrix xy = 100 * uniform(stations, 2, seed);
  Matrix panel = Matrix::Zero(paddedRows(stations), stations);
  Covariance(variogramOf(variogram), 150).between(pointsOf(xy), pointsOf(xy), panel.topRows(stations));
  EXPECT_TRUE(factorise(panel));
  const Matrix root = panel.topRows(stations).triangularView<Eigen::Lower>();
  const Vector at = Vector::LinSpaced(times, 1, static_cast<double>(times));
  Matrix values = product(root, normal(stations, times, seed + 1000));
  for (Index t = 0; t < times; ++t) values.col(t).array() += 20 + 5 * std::sin(6.28 * at[t] / at[times - 1]);
  return {Space::planar(xy), {"primary", xy, at, values}, {Matrix(stations, 0)}};
}

Observations persistent(Index stations, Index times, unsigned seed) {
  Observations data = simulate(stations, times, "0.1 Nug + 1 Exp(40)", seed);
  Matrix &values = data.primary.values;
  const Eigen::RowVectorXd common = values.colwise().mean();
  values.rowwise() -= common;
  for (Index t = 1; t < times; ++t) values.col(t) = 0.7 * (values.col(t - 1) + values.col(t));
  const Vector levels = simulate(stations, times + 1, "0.3 Nug + 4 Exp(30)", seed).primary.values.col(times);
  values = (values.rowwise() + common).colwise() + Vector(levels.array() - levels.mean());
  return data;
}

double naiveSemivariance(const Variogram &variogram, double dx, double dy) {
  if (dx == 0 && dy == 0) return 0;
  double total = variogram.nugget;
  for (const Structure &part : variogram.structures) {
    const double angle = part.angle * std::numbers::pi / 180;
    total +=
        part.sill * naiveShape(part, std::hypot(dx * std::sin(angle) + dy * std::cos(angle),
                                                (dx * std::cos(angle) - dy * std::sin(angle)) / part.ratio));
  }
  return total;
}

Kriged naiveKriging(const Coregionalisation &model, const std::vector<Matrix> &xy, const Matrix &data,
                    const Eigen::RowVector2d &at, Index predicted, const Matrix &drift,
                    const Vector &driftAt) {
  std::vector<std::tuple<Index, double, double>> rows;
  for (Index a = 0; a < std::ssize(xy); ++a)
    for (Index i = 0; i < xy[a].rows(); ++i) rows.emplace_back(a, xy[a](i, 0), xy[a](i, 1));
  const Index count = std::ssize(rows), firstDrift = count + std::ssize(xy), size = firstDrift + drift.cols();
  Matrix system = Matrix::Zero(size, size);
  Vector side = Vector::Zero(size);
  for (Index i = 0; i < count; ++i) {
    const auto [a, x, y] = rows[i];
    for (Index j = 0; const auto &[b, otherX, otherY] : rows)
      system(i, j++) = naiveSemivariance(model.at(a, b), x - otherX, y - otherY);
    system(i, count + a) = system(count + a, i) = 1;
    for (Index k = 0; a == 0 && k < drift.cols(); ++k)
      system(i, firstDrift + k) = system(firstDrift + k, i) = drift(i, k);
    side[i] = naiveSemivariance(model.at(a, predicted), x - at[0], y - at[1]);
  }
  side[count + predicted] = 1;
  side.tail(drift.cols()) = driftAt;
  const Vector weights = system.partialPivLu().solve(side);
  return {innerProducts(data, weights.head(count)), weights.dot(side)};
}

Fit fit(const Observations &observations, const FitOptions &options) {
  Feedback silent;
  return fitModel(observations, options, silent);
}

std::string refusalOf(const std::function<void()> &step) {
  try {
    step();
  } catch (const InputError &error) {
    return error.what();
  }
  return {};
}

double distance(const Matrix &a, const Matrix &b) {
  if (a.rows() != b.rows() || a.cols() != b.cols()) return kInfinity;
  double largest = 0;
  for (Index k = 0; k < a.size(); ++k) {
    if (std::isnan(a(k)) != std::isnan(b(k))) return kInfinity;
    if (!std::isnan(a(k))) largest = std::max(largest, std::abs(a(k) - b(k)));
  }
  return largest;
}

double rms(const Matrix &values) {
  const auto isGap = values.array().isNaN();
  return std::sqrt(isGap.select(0, values.array()).square().sum() / static_cast<double>((!isGap).count()));
}

}  // namespace curvekrige::support
