#include "curvekrige/cluster/adjacency.h"

#include "curvekrige/space/neighbours.h"

namespace curvekrige {

Adjacency nearestStations(const Points &stations, Index count, const Feedback &feedback) {
  return nearestOthers(stations, count, feedback);
}

Adjacency bothWays(const Adjacency &nearest, Index count) {
  Adjacency links(nearest.size());
  for (Index i = 0; i < std::ssize(nearest); ++i) {
    for (Index k = 0; k < std::min(count, std::ssize(nearest[i])); ++k) {
      links[i].push_back(nearest[i][k]);
      links[nearest[i][k]].push_back(i);
    }
  }
  return links;
}

Indices patchesOf(const Adjacency &links, const Indices &labels) {
  Indices patches(labels.size(), -1), open;
  for (Index first = 0, count = 0; first < std::ssize(labels); ++first) {
    if (patches[first] >= 0) continue;
    patches[first] = count++;
    for (open = {first}; !open.empty();) {
      const Index i = open.back();
      open.pop_back();
      for (const Index j : links[i]) {
        if (patches[j] >= 0 || labels[j] != labels[i]) continue;
        patches[j] = patches[i];
        open.push_back(j);
      }
    }
  }
  return patches;
}

}  // namespace curvekrige
