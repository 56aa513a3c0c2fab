// Agglomerative clustering by nearest-neighbour chains, in time and memory that go with the pairs.
#pragma once

#include "curvekrige/cluster/cluster.h"

namespace curvekrige {

/// Joins the groups that hold these two items.
struct Merge {
  Index first, second;
  float height;
};

/// The merges from the lowest up, for a symmetric matrix of distances.
std::vector<Merge> agglomerate(Eigen::MatrixXf distances, Linkage linkage, Feedback &feedback);

/// The items' labels when `count` groups are left.
Indices cutTree(const std::vector<Merge> &merges, Index count);

}  // namespace curvekrige
