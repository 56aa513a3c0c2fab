#include "curvekrige/cluster/linkage.h"

#include "curvekrige/cluster/adjacency.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"

namespace curvekrige {

std::vector<Merge> agglomerate(Eigen::MatrixXf distances, Linkage linkage, Feedback &feedback) {
  requireCount(distances.cols(), distances.rows(), "The distances need as many columns as rows");
  if (linkage == Linkage::Ward) distances = distances.cwiseAbs2();
  Indices active = allIndices(distances.rows()), chain;
  std::vector<float> sizes(distances.rows(), 1);
  std::vector<Merge> merges;
  while (active.size() > 1) {
    feedback.throwIfCancelled();
    if (chain.empty()) chain.push_back(active[0]);
    const Index a = chain.back(), previous = chain.size() > 1 ? chain.end()[-2] : -1;
    Index b = previous;
    for (const Index k : active)
      if (k != a && (b < 0 || distances(k, a) < distances(b, a))) b = k;
    if (b != previous) {
      chain.push_back(b);
      continue;
    }
    chain.resize(chain.size() - 2);
    const float height = distances(a, b);
    merges.push_back({a, b, height});
    std::erase(active, b);
    for (const Index k : active) {  // Lance and Williams's updates
      const float toA = distances(k, a), toB = distances(k, b), both = sizes[a] + sizes[b];
      const float sum = sizes[a] * toA + sizes[b] * toB;
      distances(k, a) = distances(a, k) = linkage == Linkage::Complete ? std::max(toA, toB)
                                          : linkage == Linkage::Average
                                              ? sum / both
                                              : (sum + sizes[k] * (toA + toB - height)) / (both + sizes[k]);
    }
    sizes[a] += sizes[b];
    feedback.progress(static_cast<double>(merges.size()) / static_cast<double>(distances.rows()));
  }
  std::ranges::stable_sort(merges, {}, &Merge::height);
  return merges;
}

Indices cutTree(const std::vector<Merge> &merges, Index count) {
  requireAtLeast(count, 1, "A cut must leave groups");
  Adjacency links(merges.size() + 1);
  for (Index k = 0; k < std::ssize(links) - count; ++k) {
    links[merges[k].first].push_back(merges[k].second);
    links[merges[k].second].push_back(merges[k].first);
  }
  return patchesOf(links, Indices(links.size()));
}

}  // namespace curvekrige
