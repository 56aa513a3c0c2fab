#include "curvekrige/cluster/kmeans.h"

#include <random>
#include <utility>

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

Matrix squaredDistances(const Matrix &features, const Matrix &centres) {
  Matrix distances = -2 * outerProducts(features, centres);
  distances.colwise() += features.rowwise().squaredNorm();
  distances.rowwise() += centres.rowwise().squaredNorm().transpose();
  return distances.cwiseMax(0);
}

Matrix spreadCentres(const Matrix &features, Index count, std::uint64_t seed) {
  std::mt19937_64 generator(seed);
  Matrix centres(count, features.cols());
  Vector weights = Vector::Ones(features.rows());
  for (Index k = 0; k < count; ++k) {
    double rest = std::ldexp(static_cast<double>(generator() >> 11), -53) * weights.sum();
    Index drawn = 0;
    for (; drawn + 1 < weights.size() && rest >= weights[drawn]; ++drawn) rest -= weights[drawn];
    centres.row(k) = features.row(drawn);
    const Vector distances = squaredDistances(features, centres.row(k));
    weights = k == 0 ? distances : weights.cwiseMin(distances);
  }
  return centres;
}

/// An empty cluster takes the row that is worst served, from a cluster that can spare it.
void refill(Indices &labels, const Vector &distances, Index count) {
  Indices sizes = clusterSizes(labels, count);
  for (Index k = 0; k < count; ++k) {
    if (sizes[k] > 0) continue;
    Index worst = -1;
    for (Index i = 0; i < distances.size(); ++i)
      if (sizes[labels[i]] > 1 && (worst < 0 || distances[i] > distances[worst])) worst = i;
    --sizes[labels[worst]];
    ++sizes[labels[worst] = k];
  }
}

}  // namespace

Matrix squaredDistancesToMeans(const Matrix &features, const Indices &labels, Index count) {
  const Indices sizes = clusterSizes(labels, count);
  Matrix means = Matrix::Zero(count, features.cols());
  for (Index j = 0; j < features.cols(); ++j)
    for (Index i = 0; i < features.rows(); ++i) means(labels[i], j) += features(i, j);
  for (Index k = 0; k < count; ++k) means.row(k) /= static_cast<double>(sizes[k]);
  return squaredDistances(features, means);
}

Partition kMeans(const Matrix &features, Index count, std::uint64_t seed, const Feedback &feedback) {
  requireAtLeast(count, 1, "k-means needs clusters");
  requireAtLeast(features.rows(), count, "The features need a row for each cluster");
  Partition partition{Indices(features.rows()), count};
  Matrix distances = squaredDistances(features, spreadCentres(features, count, seed));
  Vector least(features.rows());
  for (int step = 0; step < 100; ++step) {
    feedback.throwIfCancelled();
    for (Index i = 0; i < least.size(); ++i) least[i] = distances.row(i).minCoeff(&partition.labels[i]);
    refill(partition.labels, least, count);
    const double before = std::exchange(partition.criterion, least.sum());
    if (partition.criterion >= before * (1 - 1e-6)) break;
    distances = squaredDistancesToMeans(features, partition.labels, count);
  }
  return partition;
}

}  // namespace curvekrige
