#include "curvekrige/validation/slicescales.h"

#include <algorithm>

namespace curvekrige {
namespace {

// Round choices, checked against the coverages in docs/accuracy.md.
constexpr double kPriorStations = 3;   // the weight of nearby slices in a slice's variance
constexpr double kEnoughInPool = 100;  // errors, or as many as half the stations

// For each slice, the geometric mean of the positive values up to three slices away on both sides.
Vector nearbyMeans(const Vector &values) {
  Vector means = values;
  for (Index t = 0; t < values.size(); ++t) {
    const Index reach = std::min({Index(3), t, values.size() - 1 - t});
    const Eigen::ArrayXd around = values.segment(t - reach, 2 * reach + 1);
    if (const Index count = (around > 0).count(); count > 0)
      means[t] = std::exp((around > 0).select(around.log(), 0).sum() / count);
  }
  return means;
}

// For each slice, the number of its run of slices. A run ends once it has `enough` values.
Indices poolsOf(const Vector &counts, double enough) {
  Indices pools(counts.size());
  Index pool = 0;
  double held = 0, left = counts.sum();
  for (Index t = 0; t < counts.size(); ++t) {
    if (held >= enough && left >= enough) {
      ++pool;
      held = 0;
    }
    pools[t] = pool;
    held += counts[t];
    left -= counts[t];
  }
  return pools;
}

}  // namespace

SliceScales::SliceScales(const SliceSums &sums, Index stations)
    : totals(Vector::Zero(sums.counts.size())), weights(totals) {
  // Slices that few stations saw are pooled, or their factors would only tell which stations those were.
  const Indices pools = poolsOf(sums.counts, std::min(kEnoughInPool, static_cast<double>(stations) / 2));
  const auto pooled = [&](const Vector &bySlice) {
    Vector byPool = Vector::Zero(pools.back() + 1);
    for (Index t = 0; t < bySlice.size(); ++t) byPool[pools[t]] += bySlice[t];
    return byPool;
  };
  const Vector counts = pooled(sums.counts), ratios = pooled(sums.ratios);
  const Vector levels = pooled(sums.variances).array() / counts.array().max(1);
  const Vector nearby = nearbyMeans(levels.array() * ratios.array() / counts.array().max(1));
  for (Index t = 0; t < totals.size(); ++t) {
    const Index pool = pools[t];
    if (counts[pool] == 0) continue;
    totals[t] = ratios[pool] + kPriorStations * nearby[pool] / levels[pool];
    weights[t] = counts[pool] + kPriorStations;
  }
}

}  // namespace curvekrige
