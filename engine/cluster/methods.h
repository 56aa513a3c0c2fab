// What the four methods have in common.
//
// A station's silhouette is (b - a) / max(a, b), where a is its mean distance to the others of its cluster,
// and b the least such mean to another cluster (Rousseeuw 1987, J. Comput. Appl. Math. 20). The samples, of
// 1,000 references and of 1,500 stations for a variogram, and the numbers of clusters tried, are round
// choices that bound the time.
#pragma once

#include "curvekrige/cluster/cluster.h"

namespace curvekrige {

struct Partition {
  Indices labels;
  Index count = 0;
  double criterion = kInfinity;
  Vector firmness;
  std::vector<Variogram> variograms;  ///< By cluster, where the method fits them itself
};

struct Partitions {
  std::vector<Partition> tried;  ///< By increasing count. They include the count asked for
  Index preferred = 0;           ///< The count that the method would choose
};

/// `most` is the largest count that the stations allow.
Partitions variogramRegions(const ClusterData &data, const ClusterOptions &options, Index most,
                            Feedback &feedback);
Partitions dynamicClusters(const ClusterData &data, const ClusterOptions &options, Index most,
                           Feedback &feedback);
Partitions hierarchicalClusters(const ClusterData &data, const ClusterOptions &options, Index most,
                                Feedback &feedback);
Partitions kMeansClusters(const ClusterData &data, const ClusterOptions &options, Index most,
                          Feedback &feedback);

/// A fixed sample of those stations, as large as a variogram needs.
ClusterData sampleOf(const ClusterData &data, const Indices &stations);
Variogram fitVariogram(const ClusterData &data, std::optional<Family> family, Feedback &feedback);

/// `first` to `last`, within `most`, and then the count asked for.
Indices countsToTry(Index first, Index last, Index most, std::optional<Index> asked);
Indices clusterSizes(const Indices &labels, Index count);
/// 1 less the ratio of a station's own cost to the next best, or 0 if another cluster costs less.
double marginOf(const Vector &costs, Index own);

/// Rousseeuw's silhouette of each station, from its distances to the `references`. It is 0 in a cluster of
/// one.
Vector silhouettes(const Partition &partition, const Indices &stations, const Indices &references,
                   const std::function<double(Index, Index)> &distance, const Feedback &feedback);
/// Sets each criterion to the mean silhouette and prefers the highest. The partition that will be used gets
/// its stations' silhouettes as their firmness.
void judgeBySilhouette(Partitions &partitions, std::optional<Index> asked,
                       const std::function<double(Index, Index)> &distance, const Feedback &feedback);

}  // namespace curvekrige
