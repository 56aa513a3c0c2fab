#include "curvekrige/core/statistics.h"

#include <boost/math/special_functions/erf.hpp>
#include <numbers>
#include <numeric>
#include <random>

#include "curvekrige/core/require.h"

namespace curvekrige {

Indices allIndices(Index count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

Indices shuffledIndices(Index count, std::uint64_t seed) {
  Indices indices = allIndices(count);
  std::mt19937_64 generator(seed);  // std::shuffle differs between standard libraries
  for (Index i = count - 1; i > 0; --i) std::swap(indices[i], indices[generator() % (i + 1)]);
  return indices;
}

Indices sampleIndices(Index count, Index limit) {
  if (count <= limit) return allIndices(count);
  Indices indices = shuffledIndices(count, 1);
  indices.resize(limit);
  std::sort(indices.begin(), indices.end());
  return indices;
}

double quantile(std::vector<double> values, double probability) {
  requireProbability(probability);
  if (values.empty()) return kNoData;
  const double position = probability * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<Index>(position);
  std::nth_element(values.begin(), below, values.end());
  if (below + 1 == values.end()) return *below;
  return std::lerp(*below, *std::min_element(below + 1, values.end()), position - std::floor(position));
}

double normalQuantile(double probability) {
  using namespace boost::math::policies;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, make_policy(promote_double<false>()));
}

}  // namespace curvekrige
