#include "curvekrige/space/waterpaths.h"

#include <queue>
#include <utility>

namespace curvekrige {
namespace {

// With u at the origin and w at (base, 0): the place of the point at these distances from them, above the
// axis.
std::pair<double, double> apexOver(double base, double fromU, double fromW) {
  const double x = (fromU * fromU - fromW * fromW + base * base) / (2 * base);
  return {x, std::sqrt(std::max(0.0, fromU * fromU - x * x))};
}

double straightBetween(double base, double sourceToU, double sourceToW, double uToV, double wToV) {
  const auto [sourceX, depth] = apexOver(base, sourceToU, sourceToW);
  const auto [x, height] = apexOver(base, uToV, wToV);
  const double crossing = sourceX + (x - sourceX) * depth / (depth + height);
  return crossing >= 0 && crossing <= base
             ? std::sqrt((x - sourceX) * (x - sourceX) + (depth + height) * (depth + height))
             : kInfinity;
}

}  // namespace

WaterPaths::WaterPaths(const Points &nodes, std::vector<Cell> cells)
    : mCells(std::move(cells)), mLengths(mCells.size()), mCorners(nodes.rows()) {
  for (Index k = 0; k < std::ssize(mCells); ++k) {
    for (Index a = 0; a < 4; ++a) {
      mCorners[mCells[k][a]].push_back(4 * k + a);
      for (Index b = 0; b < 4; ++b)
        mLengths[k](a, b) = (nodes.row(mCells[k][a]) - nodes.row(mCells[k][b])).norm();
    }
  }
}

Vector WaterPaths::from(Index source) const {
  using Offer = std::pair<double, Index>;
  Vector distances = Vector::Constant(std::ssize(mCorners), kInfinity);
  std::vector<char> isSettled(mCorners.size());
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  for (offers.emplace(distances[source] = 0, source); !offers.empty();) {
    const auto [distance, node] = offers.top();
    offers.pop();
    if (std::exchange(isSettled[node], 1)) continue;
    for (const Index corner : mCorners[node]) {
      const Cell &cell = mCells[corner / 4];
      const Eigen::Matrix4d &lengths = mLengths[corner / 4];
      const Index u = corner % 4;
      for (Index v = 0; v < 4; ++v) {
        if (isSettled[cell[v]]) continue;
        double best = distance + lengths(u, v);
        for (Index w = 0; w < 4; ++w)
          if (w != u && isSettled[cell[w]])
            best = std::min(best, straightBetween(lengths(u, w), distance, distances[cell[w]], lengths(u, v),
                                                  lengths(w, v)));
        if (best < distances[cell[v]]) offers.emplace(distances[cell[v]] = best, cell[v]);
      }
    }
  }
  return distances;
}

Indices WaterPaths::spreadNodes(Index count) const {
  Indices chosen, steps(mCorners.size(), std::ssize(mCorners));
  while (std::ssize(chosen) < count) {
    chosen.push_back(std::ranges::max_element(steps) - steps.begin());
    steps[chosen.back()] = 0;
    for (std::queue<Index> front({chosen.back()}); !front.empty(); front.pop()) {
      const Index next = steps[front.front()] + 1;
      for (const Index corner : mCorners[front.front()]) {
        for (const Index other : mCells[corner / 4]) {
          if (steps[other] <= next) continue;
          steps[other] = next;
          front.push(other);
        }
      }
    }
  }
  return chosen;
}

}  // namespace curvekrige
