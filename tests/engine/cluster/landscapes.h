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
  bool isGrid = false;
  bool isContinuous = false;  ///< The regions share their random numbers, so borders are no breaks
  double trend = 0;           ///< The rise of the mean across the square
};

inline Index disc(double x, double y) { return std::hypot(x - 0.45, y - 0.55) < 0.3; }
inline Index twoDiscs(double x, double y) {
  return std::hypot(x - 0.3, y - 0.3) < 0.25 ? 1 : std::hypot(x - 0.75, y - 0.72) < 0.17 ? 2 : 0;
}
inline Index rings(double x, double y) {
  const double radius = std::hypot(x - 0.5, y - 0.5);
  return (radius > 0.24) + (radius > 0.46);
}
inline auto wedges(double count) {
  return [count](double x, double y) {
    return static_cast<Index>(count * (0.5 + std::atan2(y - 0.5, x - 0.5) / (2 * std::numbers::pi + 1e-9)));
  };
}

inline Matrix normalMatrix(Index rows, Index columns, std::mt19937_64 &generator) {
  std::normal_distribution<double> normal;
  return Matrix::NullaryExpr(rows, columns, [&] { return normal(generator); });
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
  const auto side = static_cast<Index>(std::ceil(std::sqrt(count)));
  ClusterData data{Points::Zero(count, 3), Matrix(count, times)};
  Indices regions;
  for (Index i = 0; i < count; ++i) {
    const Index row = i / side;
    data.stations(i, 0) = landscape.isGrid ? (i % side + 0.5) / side : uniform(generator);
    data.stations(i, 1) = landscape.isGrid ? (row + 0.5) / side : uniform(generator);
    regions.push_back(landscape.regionAt(data.stations(i, 0), data.stations(i, 1)));
  }
  Matrix noise = normalMatrix(count, times, generator);
  for (Index k = 0; k < std::ssize(landscape.fields); ++k) {
    const auto [deviation, scale, nuggetShare] = landscape.fields[k];
    if (!landscape.isContinuous) noise = normalMatrix(count, times, generator);
    const Matrix field = std::sqrt(1 - nuggetShare) * correlated(data.stations, scale, noise) +
                         std::sqrt(nuggetShare) * normalMatrix(count, times, generator);
    for (Index i = 0; i < count; ++i)
      if (regions[i] == k) data.coordinates.row(i) = deviation * field.row(i);
  }
  const Vector clock = Vector::LinSpaced(times, 0, 1);
  data.coordinates = correlated(clock, 0.3, data.coordinates.transpose()).transpose();
  data.coordinates += landscape.trend * (data.stations.col(0) + data.stations.col(1).cwiseAbs2()) *
                      (1 + (6 * clock.array()).sin()).matrix().transpose();
  return {data, regions};
}

inline std::vector<Landscape> landscapes() {
  return {{"disc of higher sill", disc, {{1}, {1.5}}},
          {"disc on a grid", disc, {{1.5}, {1}}, 324, 40, true},
          {"unequal discs", twoDiscs, {{1.5}, {1}, {2.3}}, 400},
          {"rings of range", rings, {{1, 0.6}, {1, 0.08}, {1, 0.22}}, 400},
          {"wedges of nugget", wedges(3), {{1, 0.3, 0}, {1, 0.3, 0.2}, {1, 0.3, 0.7}}},
          {"four wedges, mixed", wedges(4), {{1, 0.3}, {2, 0.3}, {1, 0.1}, {1.5, 0.3, 0.6}}, 400},
          {"five wedges of sill", wedges(5), {{1}, {2}, {4}, {1.4}, {2.8}}, 500},
          {"long ranges", wedges(3), {{1, 2}, {1.4, 2}, {2, 2}}, 324, 40, true},
          {"strong trend", wedges(3), {{1}, {1.5}, {2.2}}, 300, 40, false, false, 20},
          {"twelve times", wedges(3), {{1}, {1.6}, {2.5}}, 300, 12},
          {"sixty stations", wedges(2), {{1}, {2}}, 60},
          {"continuous, by nugget", disc, {{1, 0.3, 0}, {1, 0.3, 0.25}}, 300, 40, false, true},
          {"continuous, by sill", wedges(3), {{1}, {1.4}, {2}}, 300, 40, false, true},
          {"continuous, by range", twoDiscs, {{1, 0.2}, {1, 0.6}, {1, 0.06}}, 400, 40, false, true}};
}

}  // namespace curvekrige
