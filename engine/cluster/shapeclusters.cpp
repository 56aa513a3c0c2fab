// The kmeans method: groups of like curves, held together in space as firmly as the user asks.
#include <queue>

#include "curvekrige/cluster/adjacency.h"
#include "curvekrige/cluster/kmeans.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices. The starts and the features bound the time.
constexpr Index kStarts = 10, kShapeLinks = 6, kMostFeatures = 100;

Matrix blurred(const Matrix &features, const Adjacency &links, double share) {
  Matrix result = (1 - share) * features;
  for (Index i = 0; i < features.rows(); ++i)
    for (const Index j : links[i])
      result.row(i) += share / static_cast<double>(links[i].size()) * features.row(j);
  return result;
}

/// Lowers the sum of squares plus `price` for each link that a border cuts, one station at a time.
void smoothBorders(Partition &partition, const Matrix &features, const Adjacency &links, double price,
                   const Feedback &feedback) {
  Indices &labels = partition.labels, sizes = clusterSizes(labels, partition.count);
  Vector costs;
  for (int sweep = 0, moves = 1; sweep < 50 && moves > 0; ++sweep) {
    feedback.throwIfCancelled();
    const Matrix distances = squaredDistancesToMeans(features, labels, partition.count);
    moves = 0;
    partition.criterion = 0;
    for (Index i = 0; i < features.rows(); ++i) {
      costs = distances.row(i).array() + price * static_cast<double>(links[i].size());
      for (const Index j : links[i]) costs[labels[j]] -= price;
      if (Index best = 0; costs.minCoeff(&best) < costs[labels[i]] && sizes[labels[i]] > 1) {
        --sizes[labels[i]];
        ++sizes[labels[i] = best];
        ++moves;
      }
      partition.criterion += (costs[labels[i]] + distances(i, labels[i])) / 2;  // a link has two ends
    }
  }
}

/// Keeps each cluster's largest patch, and grows those over the rest, best fit first. Stations that no link
/// joins to them, as on an island, stay as they are.
void makeConnected(Partition &partition, const Matrix &features, const Adjacency &links) {
  Indices &labels = partition.labels;
  const Indices patches = patchesOf(links, labels), sizes = clusterSizes(patches, std::ssize(patches));
  Indices largest(partition.count, -1);
  for (size_t i = 0; i < labels.size(); ++i)
    if (Index &patch = largest[labels[i]]; patch < 0 || sizes[patches[i]] > sizes[patch]) patch = patches[i];
  const Matrix distances = squaredDistancesToMeans(features, labels, partition.count);
  std::priority_queue<std::tuple<double, Index, Index>> offers;
  for (Index i = 0; i < features.rows(); ++i)
    if (patches[i] == largest[labels[i]]) offers.emplace(kInfinity, i, labels[i]);
  for (std::vector<bool> isSettled(labels.size()); !offers.empty();) {
    const auto [merit, i, label] = offers.top();
    offers.pop();
    if (isSettled[i]) continue;
    isSettled[i] = true;
    labels[i] = label;
    for (const Index j : links[i])
      if (!isSettled[j]) offers.emplace(-distances(j, label), j, label);
  }
}

}  // namespace

Partitions kMeansClusters(const ClusterData &data, const ClusterOptions &options, Index most,
                          Feedback &feedback) {
  const double contiguity = options.contiguity;
  if (!(contiguity >= 0 && contiguity <= 1)) throw InputError("CONTIGUITY must be from 0 to 1.");
  const Matrix &curves = data.coordinates;
  const Matrix features =
      curves.cols() > kMostFeatures ? product(curves, principalAxes(curves, kMostFeatures).vectors) : curves;
  const Adjacency links = bothWays(nearestStations(data.stations, kShapeLinks, feedback), kShapeLinks);
  const Matrix guide = blurred(blurred(features, links, contiguity), links, contiguity);
  // At 0.5, a station amid another cluster pays half the curves' variance.
  const double price = features.squaredNorm() / static_cast<double>(features.rows()) / (4 * kShapeLinks) *
                       contiguity / std::max(1 - contiguity, 0.2);

  const Indices counts = countsToTry(2, 8, most, options.clusters);
  std::vector<Partition> starts(counts.size() * kStarts);
  parallelFor(std::ssize(starts), feedback, [&](Index k) {
    starts[k] = kMeans(guide, counts[k / kStarts], options.seed * kStarts + k % kStarts, feedback);
    if (contiguity > 0) smoothBorders(starts[k], features, links, price, feedback);
  });
  Partitions result;
  for (auto first = starts.begin(); first != starts.end(); first += kStarts) {
    result.tried.push_back(*std::ranges::min_element(first, first + kStarts, {}, &Partition::criterion));
    if (contiguity == 1) makeConnected(result.tried.back(), features, links);
  }
  const Matrix columns = features.transpose();
  judgeBySilhouette(
      result, options.clusters, [&](Index i, Index j) { return (columns.col(i) - columns.col(j)).norm(); },
      feedback);
  return result;
}

}  // namespace curvekrige
