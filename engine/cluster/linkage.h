// Agglomerative clustering by nearest-neighbour chains, in time and memory that go with the pairs.
//
// When groups a and b, of sizes n_a and n_b, merge, their distance to a group k becomes
//
//   Complete:  max(d_ka, d_kb)
//   Average:   (n_a d_ka + n_b d_kb) / (n_a + n_b)
//   Ward:      ((n_a + n_k) d_ka + (n_b + n_k) d_kb - n_k d_ab) / (n_a + n_b + n_k)
//
// (Lance and Williams 1967, Computer Journal 9; the chains are in Murtagh 1983, Computer Journal 26). Ward
// works on squared distances, so its heights are squared too.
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
