#include "curvekrige/zoning/patches.h"

#include <map>
#include <queue>
#include <utility>

namespace curvekrige {
namespace {

class Patches {
public:
  Patches(const CellLabels &labels, const Vector &cellAreas, const Feedback &feedback)
      : mColumns(std::ssize(labels) / cellAreas.size()), mOfCell(labels.size(), -1) {
    for (Index first = 0; first < std::ssize(labels); ++first) {
      if (!labels[first] || mOfCell[first] >= 0) continue;
      const int number = mOfCell[first] = static_cast<int>(mPatches.size());
      Patch patch{number, labels[first]};
      for (std::queue<Index> front({first}); !front.empty(); front.pop()) {
        if (front.front() % mColumns == 0) feedback.throwIfCancelled();
        patch.area += cellAreas[front.front() / mColumns];
        forNeighbours(front.front(), [&](Index other) {
          if (labels[other] != patch.label || mOfCell[other] >= 0) return;
          mOfCell[other] = number;
          front.push(other);
        });
      }
      mPatches.push_back(patch);
    }
  }

  void mergeBelow(double leastArea, const Feedback &feedback) {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> small;
    for (const Patch &patch : mPatches)
      if (patch.area < leastArea) small.emplace(patch.area, patch.parent);
    for (Index cell = 0; cell < std::ssize(mOfCell); ++cell) {
      if (mOfCell[cell] < 0 || mPatches[mOfCell[cell]].area >= leastArea) continue;
      forNeighbours(cell, [&](Index other) {
        if (mOfCell[other] >= 0 && mOfCell[other] != mOfCell[cell])
          ++mPatches[mOfCell[cell]].borders[mOfCell[other]];
      });
    }
    while (!small.empty()) {
      feedback.throwIfCancelled();
      const auto [area, number] = small.top();
      small.pop();
      if (mPatches[number].parent != number || mPatches[number].area != area)
        continue;  // it has merged since
      if (const int whole = absorb(number, leastArea); whole >= 0 && mPatches[whole].area < leastArea)
        small.emplace(mPatches[whole].area, whole);
    }
  }

  SievedPatches writeTo(CellLabels &labels, Index zones, double leastArea, bool dropsIslets) {
    SievedPatches result{Indices(zones)};
    for (int number = 0; number < std::ssize(mPatches); ++number) {
      Patch &patch = mPatches[number];
      if (patch.parent != number) continue;
      result.islets += patch.area < leastArea;
      if (patch.area < leastArea && dropsIslets) patch.label = 0;
      if (patch.label) ++result.counts[patch.label - 1];
    }
    for (size_t cell = 0; cell < labels.size(); ++cell) {
      if (mOfCell[cell] < 0) continue;
      const Patch &patch = mPatches[rootOf(mOfCell[cell])];
      labels[cell] = patch.label;
      result.isletCells += patch.area < leastArea;
    }
    return result;
  }

private:
  struct Patch {
    int parent = 0;  // itself, until it merges
    std::uint8_t label = 0;
    double area = 0;
    std::map<int, int> borders;  // of a small one: the sides that it shares with each other patch
  };

  template <typename Visit>
  void forNeighbours(Index cell, const Visit &visit) const {
    const Index column = cell % mColumns;
    if (column > 0) visit(cell - 1);
    if (column + 1 < mColumns) visit(cell + 1);
    if (cell >= mColumns) visit(cell - mColumns);
    if (cell + mColumns < std::ssize(mOfCell)) visit(cell + mColumns);
  }

  int rootOf(int number) {
    while (mPatches[number].parent != number)
      number = mPatches[number].parent = mPatches[mPatches[number].parent].parent;
    return number;
  }

  // It becomes one patch with all its neighbours of the chosen zone. Returns that, or -1 if it has none.
  int absorb(int number, double leastArea) {
    std::map<std::uint8_t, int> lengths;
    std::map<int, int> borders;
    for (const auto &[other, length] : mPatches[number].borders) {
      if (rootOf(other) == number) continue;
      borders[rootOf(other)] += length;
      lengths[mPatches[rootOf(other)].label] += length;
    }
    if (lengths.empty()) return -1;
    Patch &own = mPatches[number];
    own.label = std::ranges::max_element(lengths, {}, [](const auto &zone) { return zone.second; })->first;
    own.borders = borders;
    for (const auto &border : borders) {
      Patch &other = mPatches[border.first];
      if (other.label != own.label) continue;
      other.parent = number;
      own.area += other.area;
      for (const auto &[next, length] : std::exchange(other.borders, {})) own.borders[next] += length;
    }
    if (own.area >= leastArea) own.borders.clear();
    return number;
  }

  Index mColumns;
  std::vector<int> mOfCell;
  std::vector<Patch> mPatches;
};

}  // namespace

SievedPatches sievePatches(CellLabels &labels, Index zones, const Vector &cellAreas, double leastArea,
                           bool dropsIslets, const Feedback &feedback) {
  leastArea *= 1 - 1e-9;  // a patch of just that area is large enough
  Patches patches(labels, cellAreas, feedback);
  patches.mergeBelow(leastArea, feedback);
  return patches.writeTo(labels, zones, leastArea, dropsIslets);
}

}  // namespace curvekrige
