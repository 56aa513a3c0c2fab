#include "curvekrige/space/waterpaths.h"

#include <bit>
#include <cstdint>
#include <numeric>
#include <queue>
#include <utility>

namespace curvekrige {
namespace {

// A distance in the upper half and a node in the lower, so that one comparison orders them.
std::uint64_t offerOf(double distance, int node) {
  return std::uint64_t{std::bit_cast<std::uint32_t>(static_cast<float>(distance))} << 32 | node;
}

// Where the side is `base` long, the source lies `along` it from the first end, and `depth` behind it. The
// target lies `height` before the first end.
double straightThrough(double base, double along, double depth, double height) {
  return along >= 0 && along * height <= base * (depth + height)
             ? std::sqrt(along * along + (depth + height) * (depth + height))
             : kInfinity;
}

}  // namespace

WaterPaths::WaterPaths(const Points &nodes, std::vector<Cell> cells)
    : mCells(std::move(cells)), mFirstCorners(nodes.rows() + 1), mCorners(4 * mCells.size()) {
  for (const Cell &cell : mCells)
    for (const Index node : cell) ++mFirstCorners[node + 1];
  std::partial_sum(mFirstCorners.begin(), mFirstCorners.end(), mFirstCorners.begin());
  std::vector<int> next = mFirstCorners;
  for (const Cell &cell : mCells) {
    for (size_t k = 0; k < 4; ++k) {
      const auto node = [&](size_t step) { return static_cast<int>(cell[(k + step) % 4]); };
      const auto length = [&](size_t a, size_t b) {
        return (nodes.row(node(a)) - nodes.row(node(b))).norm();
      };
      mCorners[next[cell[k]]++] = {{node(1), node(3)},
                                   node(2),
                                   {static_cast<float>(length(0, 1) + length(2, 3)) / 2,
                                    static_cast<float>(length(0, 3) + length(1, 2)) / 2},
                                   static_cast<float>(length(0, 2))};
    }
  }
}

std::span<const WaterPaths::Corner> WaterPaths::cornersAt(Index node) const {
  return {mCorners.data() + mFirstCorners[node], mCorners.data() + mFirstCorners[node + 1]};
}

Vector WaterPaths::from(Index source, Index count) const {
  Vector distances = Vector::Constant(std::ssize(mFirstCorners) - 1, kInfinity);
  std::vector<char> isSettled(distances.size());
  std::priority_queue<std::uint64_t, std::vector<std::uint64_t>, std::greater<>> offers;
  const auto offer = [&](int node, double distance) {
    constexpr double kRounding = 1e-7;  // most offers repeat the straight line that a node has already
    if (!(distance < (1 - kRounding) * distances[node]) || isSettled[node]) return;
    offers.push(offerOf(distances[node] = distance, node));
  };
  for (offer(static_cast<int>(source), 0); !offers.empty() && count > 0;) {
    const auto node = static_cast<std::uint32_t>(offers.top());
    offers.pop();
    if (std::exchange(isSettled[node], 1)) continue;
    --count;
    const double own = distances[node];
    for (const auto &[beside, opposite, sides, diagonal] : cornersAt(node)) {
      for (const size_t k : {0, 1}) {
        if (!isSettled[beside[k]] || (isSettled[beside[1 - k]] && isSettled[opposite])) continue;
        const double base = sides[k], height = sides[1 - k], other = distances[beside[k]],
                     along = ((own - other) * (own + other) + base * base) / (2 * base),
                     depth = std::sqrt(std::max(0.0, (own - along) * (own + along)));
        offer(beside[1 - k], straightThrough(base, along, depth, height));
        offer(opposite, straightThrough(base, base - along, depth, height));
      }
      offer(beside[0], own + sides[0]);
      offer(beside[1], own + sides[1]);
      offer(opposite, own + diagonal);
    }
  }
  for (Index node = 0; node < distances.size(); ++node)
    if (!isSettled[node]) distances[node] = kInfinity;
  return distances;
}

Indices WaterPaths::spreadNodes(Index count, const Indices &first) const {
  Indices chosen, steps(mFirstCorners.size() - 1, std::ssize(mFirstCorners));
  while (std::ssize(chosen) < count) {
    chosen.push_back(chosen.size() < first.size() ? first[chosen.size()]
                                                  : std::ranges::max_element(steps) - steps.begin());
    steps[chosen.back()] = 0;
    for (std::queue<Index> front({chosen.back()}); !front.empty(); front.pop()) {
      const Index next = steps[front.front()] + 1;
      for (const Corner &corner : cornersAt(front.front())) {
        for (const Index other : {corner.beside[0], corner.beside[1], corner.opposite}) {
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
