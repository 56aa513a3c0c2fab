#include "curvekrige/fitting/averaging.h"

#include <numeric>
#include <random>

#include "curvekrige/core/linalg.h"

namespace curvekrige {
namespace {

constexpr int kResamples = 200, kSteps = 40;
constexpr double kLeastWeight = 0.08;

// The minimum of w' G w over weights that sum to 1, by Frank and Wolfe's steps from the best single one.
Vector stackingWeights(const Matrix &gram, const Indices &allowed) {
  const auto lowest = [&](const Vector &values) {
    return std::ranges::min(allowed, {}, [&](Index k) { return values[k]; });
  };
  Vector weights = Vector::Unit(gram.rows(), lowest(gram.diagonal()));
  for (int step = 0; step < kSteps; ++step) {
    const Vector slope = gram.lazyProduct(weights);
    const Vector direction = Vector::Unit(gram.rows(), lowest(slope)) - weights;
    const double curvature = direction.dot(gram.lazyProduct(direction));
    if (!(curvature > 0)) break;
    weights += std::clamp(-slope.dot(direction) / curvature, 0.0, 1.0) * direction;
  }
  return weights;
}

}  // namespace

Vector averagingWeights(const std::vector<Matrix> &errors, const Indices &costs, Index budget) {
  const Index count = std::ssize(errors), stations = errors[0].rows();
  Matrix products(stations, count * count), draws = Matrix::Zero(stations, kResamples);
  for (Index a = 0; a < count; ++a)
    for (Index b = 0; b <= a; ++b)
      products.col(a * count + b) = products.col(b * count + a) =
          errors[a].cwiseProduct(errors[b]).rowwise().sum();
  std::mt19937_64 generator(1);
  for (Index k = 0; k < draws.size(); ++k)
    draws(static_cast<Index>(generator() % stations), k / stations) += 1;
  const Matrix grams = innerProducts(products, draws);

  Indices allowed(count);
  std::iota(allowed.begin(), allowed.end(), 0);
  while (true) {
    Vector weights = Vector::Zero(count);
    for (const auto &gram : grams.colwise())
      weights += stackingWeights(gram.reshaped(count, count), allowed) / kResamples;
    Index cost = 0;
    for (const Index k : allowed) cost += costs[k];
    const auto weakest = std::ranges::min_element(allowed, {}, [&](Index k) { return weights[k]; });
    if (allowed.size() == 1 || (weights[*weakest] >= kLeastWeight && cost <= budget))
      return weights / weights.sum();
    allowed.erase(weakest);
  }
}

}  // namespace curvekrige
