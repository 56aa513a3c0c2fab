#include "curvekrige/cluster/methods.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {

ClusterData sampleOf(const ClusterData &data, const Indices &stations) {
  constexpr Index kMostFitted = 1500;
  Indices some = sampleIndices(std::ssize(stations), kMostFitted);
  for (Index &station : some) station = stations[station];
  return {selectRows(data.stations, some), selectRows(data.coordinates, some)};
}

Variogram fitVariogram(const ClusterData &data, std::optional<Family> family, Feedback &feedback) {
  const Matrix columns =
      selectColumns(data.coordinates, sampleIndices(data.coordinates.cols(), kMostFitColumns));
  return VariogramFitter(data.stations)
      .fit({columns, data.coordinates}, {.family = family}, feedback)
      .variogram;
}

Indices countsToTry(Index first, Index last, Index most, std::optional<Index> asked) {
  Indices counts;
  for (Index count = first; count <= std::min(last, most); ++count) counts.push_back(count);
  if (asked && std::ranges::count(counts, *asked) == 0) counts.push_back(*asked);
  std::ranges::sort(counts);
  return counts;
}

Indices clusterSizes(const Indices &labels, Index count) {
  Indices sizes(count);
  for (const Index label : labels) ++sizes[label];
  return sizes;
}

double marginOf(const Vector &costs, Index own) {
  double other = kInfinity;
  for (Index k = 0; k < costs.size(); ++k)
    if (k != own) other = std::min(other, costs[k]);
  return costs[own] < other ? 1 - costs[own] / other : 0;
}

Vector silhouettes(const Partition &partition, const Indices &stations, const Indices &references,
                   const std::function<double(Index, Index)> &distance, const Feedback &feedback) {
  Vector widths = Vector::Zero(std::ssize(stations));
  Quiet quiet(feedback);
  parallelFor(widths.size(), quiet, [&](Index row) {
    const Index i = stations[row], own = partition.labels[i];
    Vector sums = Vector::Zero(partition.count), counts = sums;
    for (const Index j : references) {
      if (j == i) continue;
      sums[partition.labels[j]] += distance(i, j);
      ++counts[partition.labels[j]];
    }
    double other = kInfinity;
    for (Index k = 0; k < partition.count; ++k)
      if (k != own && counts[k] > 0) other = std::min(other, sums[k] / counts[k]);
    const double within = sums[own] / counts[own], width = (other - within) / std::max(other, within);
    if (std::isfinite(width)) widths[row] = width;
  });
  return widths;
}

void judgeBySilhouette(Partitions &partitions, std::optional<Index> asked,
                       const std::function<double(Index, Index)> &distance, const Feedback &feedback) {
  const Index stations = std::ssize(partitions.tried[0].labels);
  const Indices references = sampleIndices(stations, 1000);
  for (Partition &partition : partitions.tried)
    partition.criterion = silhouettes(partition, references, references, distance, feedback).mean();
  partitions.preferred = std::ranges::max(partitions.tried, {}, &Partition::criterion).count;
  Partition &used =
      *std::ranges::find(partitions.tried, asked.value_or(partitions.preferred), &Partition::count);
  used.firmness = used.count == 1
                      ? Vector(Vector::Ones(stations))
                      : silhouettes(used, allIndices(stations), references, distance, feedback).cwiseMax(0);
}

}  // namespace curvekrige
