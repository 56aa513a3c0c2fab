// Simulated networks whose regions are known.
#pragma once

#include <numbers>
#include <random>

#include "curvekrige/cluster/cluster.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {

/// An exponential covariance.
struct Field {
  double deviation = 1, scale = 0.2, nuggetShare = 0;
};

struct Landscape {
  std::string name;
  std::function<Index(double x, double y)> regionAt;  ///< In the unit square
  std::vector<Field> fields;
  Index stations = 300, times = 40;
};

inline Index disc(double x, double y) { return std::hypot(x - 0.45, y - 0.55) < 0.3; }
inline Index rings(double x, double y) {
  const double radius = std::hypot(x - 0.5, y - 0.5);
  return (radius > 0.24) + (radius > 0.46);
}
inline auto wedges(double count) {
  return [count](double x, double y) {
    return static_cast<Index>(count * (0.5 + std::atan2(y - 0.5, x - 0.5) / (2 * std::numbers::pi + 1e-9)));
  };
}

/// By Marsaglia's polar method, as std::normal_distribution gives each standard library other numbers.
inline Matrix normalMatrix(Index rows, Index columns, std::mt19937_64 &generator) {
  std::uniform_real_distribution<double> uniform(-1, 1);
  Matrix values(rows, columns);
  for (Index k = 0; k < values.size();) {
    const double x = uniform(generator), y = uniform(generator), square = x * x + y * y;
    if (square > 1 || square == 0) continue;
    const double factor = std::sqrt(-2 * std::log(square) / square);
    values(k++) = y * factor;
    if (k < values.size()) values(k++) = x * factor;
  }
  return values;
}

/// Columns with the correlation exp(-distance / scale) among the rows, from independent ones.
inline Matrix correlated(const Matrix &places, double scale, const Matrix &noise) {
  Matrix covariance(places.rows(), places.rows());
  for (Index i = 0; i < places.rows(); ++i)
    covariance.col(i) = (-(places.rowwise() - places.row(i)).rowwise().norm() / scale).array().exp();
  return product(covariance, product(inverseRoot(covariance), noise));
}

inline std::pair<ClusterData, Indices> simulate(const Landscape &landscape, std::uint64_t seed) {
  std::mt19937_64 generator(seed);
  std::uniform_real_distribution<double> uniform;
  const Index count = landscape.stations, times = landscape.times;
  ClusterData data{Points::Zero(count, 3), Matrix(count, times)};
  Indices regions;
  for (Index i = 0; i < count; ++i) {
    data.stations(i, 0) = uniform(generator);
    data.stations(i, 1) = uniform(generator);
    regions.push_back(landscape.regionAt(data.stations(i, 0), data.stations(i, 1)));
  }
  for (Index k = 0; k < std::ssize(landscape.fields); ++k) {
    const auto [deviation, scale, nuggetShare] = landscape.fields[k];
    const Matrix noise = normalMatrix(count, times, generator);
    const Matrix field = std::sqrt(1 - nuggetShare) * correlated(data.stations, scale, noise) +
                         std::sqrt(nuggetShare) * normalMatrix(count, times, generator);
    for (Index i = 0; i < count; ++i)
      if (regions[i] == k) data.coordinates.row(i) = deviation * field.row(i);
  }
  const Vector clock = Vector::LinSpaced(times, 0, 1);
  data.coordinates = correlated(clock, 0.3, data.coordinates.transpose()).transpose();
  return {data, regions};
}

}  // namespace curvekrige
