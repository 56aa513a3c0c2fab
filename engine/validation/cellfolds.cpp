#include "curvekrige/validation/cellfolds.h"

#include <array>
#include <utility>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/celldistances.h"
#include "curvekrige/space/neighbours.h"

namespace curvekrige {
namespace {

// Round choices.
constexpr double kCloseShare = 0.1;
constexpr Index kFewestFolds = 4, kLargestFold = 3000, kCloseNeighbours = 8, kProbedStations = 2000;
constexpr std::array kSharesOfCells{0.01, 0.03, 0.06, 0.1, 0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 0.9};

// An order that looks random, but follows from the places: turning or reordering them does not change it.
Indices orderByPlace(const Points &stations) {
  const Vector radii = centred(stations).rowwise().squaredNorm();
  Indices outwards = allIndices(stations.rows()), order = shuffledIndices(stations.rows(), 1);
  std::ranges::stable_sort(outwards, {}, [&](Index i) { return radii[i]; });
  for (Index &i : order) i = outwards[i];
  return order;
}

// By label: its place among the labels, as they first appear in this order of the stations.
Indices ranksOfLabels(const Indices &labels, const Indices &order) {
  Indices ranks(labels.size(), -1);
  for (Index next = 0; const Index i : order)
    if (ranks[labels[i]] < 0) ranks[labels[i]] = next++;
  return ranks;
}

double closeDistanceOf(const std::vector<double> &cellDistances) {
  return cellDistances.empty() ? 0 : kCloseShare * quantile(cellDistances, 0.5);
}

class FoldBuilder {
public:
  explicit FoldBuilder(const Points &stations)
      : mStations(stations),
        mIndex(stations),
        mLargest(std::clamp<Index>(stations.rows() / kFewestFolds, 2, kLargestFold)),
        mLabels(allIndices(stations.rows())),
        mMembers(stations.rows()),
        mIsHole(stations.rows()) {}

  // Single linkage, the shortest links first.
  void joinCloseStations(double distance) {
    std::vector<std::tuple<double, Index, Index>> links;
    for (Index i = 0; i < mStations.rows(); ++i) {
      mIndex.find(mStations.row(i), {kCloseNeighbours + 1, distance}, mFound);
      for (const auto &[squared, other] : mFound)
        if (other != i) links.emplace_back(squared, i, other);
      mMembers[i] = {i};
    }
    std::ranges::sort(links);
    for (const auto &[squared, a, b] : links) join(mLabels[a], mLabels[b]);
  }

  void makeHoles(std::vector<double> distances) {
    Indices probes = orderByPlace(mStations);
    probes.resize(std::min(std::ssize(probes), kProbedStations));
    std::vector<double> isolations(probes.size());
    std::ranges::transform(probes, isolations.begin(), [this](Index i) { return isolationOf(i); });
    distances.erase(distances.begin(),
                    std::ranges::lower_bound(distances, quantile(isolations, kSharesOfCells[0])));
    if (distances.empty()) return;
    const auto count = static_cast<double>(probes.size());
    double radius = distances.back();
    for (const double share : kSharesOfCells) {
      const double far = quantile(distances, 1 - share),
                   wanted = count * share - std::sqrt(count * share * (1 - share));
      const auto isFar = [far](double isolation) { return isolation >= far; };
      for (size_t seed = 0; seed < probes.size(); ++seed) {
        if (static_cast<double>(std::ranges::count_if(isolations, isFar)) >= wanted) break;
        const Index label = mLabels[probes[seed]];
        if (mIsHole[label] || isFar(isolations[seed])) continue;
        makeHole(probes[seed], radius);
        for (size_t k = 0; k < probes.size(); ++k)
          if (mLabels[probes[k]] == label) isolations[k] = isolationOf(probes[k]);
      }
      radius = far;
    }
  }

  Indices labels() const {
    const Indices ranks = ranksOfLabels(mLabels, allIndices(mStations.rows()));
    Indices labels = mLabels;
    for (Index &label : labels) label = ranks[label];
    return labels;
  }

private:
  void join(Index kept, Index other) {
    if (kept == other || std::ssize(mMembers[kept]) + std::ssize(mMembers[other]) > mLargest) return;
    for (const Index i : std::exchange(mMembers[other], {})) {
      mLabels[i] = kept;
      mMembers[kept].push_back(i);
    }
  }

  void makeHole(Index centre, double radius) {
    mIndex.find(mStations.row(centre), {.radius = radius}, mFound);
    std::sort(mFound.begin(), mFound.end());
    for (const Neighbour &neighbour : mFound)
      if (!mIsHole[mLabels[neighbour.index]]) join(mLabels[centre], mLabels[neighbour.index]);
    mIsHole[mLabels[centre]] = true;
  }

  // The distance to the nearest station outside its fold.
  double isolationOf(Index station) {
    mIndex.find(mStations.row(station), {1, kInfinity, &mLabels, mLabels[station]}, mFound);
    return mFound.empty() ? kInfinity : std::sqrt(mFound[0].squaredDistance);
  }

  const Points &mStations;
  NeighbourIndex mIndex;
  Index mLargest;
  Indices mLabels;
  std::vector<Indices> mMembers;  // by label, like the next
  std::vector<bool> mIsHole;
  std::vector<Neighbour> mFound;
};

}  // namespace

CellFolds::CellFolds(const Points &stations, const Space &space) : labels(allIndices(stations.rows())) {
  // With fewer, a fold of two would leave too little to predict from.
  if (stations.rows() <= kFewestFolds) return;
  const std::vector<double> distances = cellDistances(stations, space);
  if (distances.empty()) return;
  closeDistance = closeDistanceOf(distances);
  FoldBuilder builder(stations);
  builder.joinCloseStations(closeDistance);
  builder.makeHoles(distances);
  labels = builder.labels();
}

Folds foldsForChoices(const Network &network, const Space &space) {
  const Points &stations = network.stations();
  const CellFolds own(stations, space);
  Folds folds{own.labels};
  for (Index set = 1; set < std::ssize(network.options().sets); ++set) {
    Indices &labels =
        folds.emplace_back(labelsNear(network.stations(set), stations, own.labels, own.closeDistance));
    const auto elsewhere = static_cast<double>(std::ranges::count(labels, -1));
    const double share = std::min(0.5, elsewhere / (elsewhere + static_cast<double>(stations.rows())));
    const Indices ranks = ranksOfLabels(own.labels, orderByPlace(stations));
    const auto keptBefore = [share](Index rank) { return std::lround(share * static_cast<double>(rank)); };
    for (Index &label : labels)
      if (label >= 0 && keptBefore(ranks[label] + 1) > keptBefore(ranks[label])) label = -1;
  }
  return folds;
}

Vector errorsWithoutTwins(const Points &stations, const Vector &errors, Index fewest) {
  const double distance = closeDistanceOf(cellDistances(stations));
  const NeighbourIndex index(stations);
  std::vector<Neighbour> found;
  Vector thinned = errors.size() > 0 ? errors : Vector::Zero(stations.rows());
  Indices order = orderByPlace(stations);
  std::ranges::stable_sort(order, {}, [&](Index i) { return thinned[i]; });
  for (const Index i : order) {
    if (std::isinf(thinned[i])) continue;
    index.find(stations.row(i), {.radius = distance}, found);
    for (const Neighbour &twin : found)
      if (twin.index != i) thinned[twin.index] = kInfinity;
  }
  return thinned.array().isFinite().count() >= fewest ? thinned : errors;
}

Indices labelsNear(const Points &places, const Points &stations, const Indices &labels, double reach) {
  const NeighbourIndex index(stations);
  std::vector<Neighbour> found;
  reach = std::max(reach, samePlaceDistance(stations));
  Indices near;
  for (const auto &place : places.rowwise()) {
    index.find(place, {1, reach}, found);
    near.push_back(found.empty() ? -1 : labels[found[0].index]);
  }
  return near;
}

Folds mergedFolds(Folds folds, const Points &stations, Index count) {
  const Indices ranks = ranksOfLabels(folds[0], orderByPlace(stations));
  Indices sizes(ranks.size()), groupOf(ranks.size()), byRank = allIndices(std::ranges::max(folds[0]) + 1),
                                                      loads(count);
  for (const Index label : folds[0]) ++sizes[label];
  // The largest first, each to the group that has the fewest stations.
  std::ranges::sort(byRank, {}, [&](Index label) { return std::pair(-sizes[label], ranks[label]); });
  for (const Index label : byRank)
    loads[groupOf[label] = std::ranges::min_element(loads) - loads.begin()] += sizes[label];
  for (Indices &labels : folds)
    for (Index &label : labels) label = label < 0 ? label : groupOf[label];
  return folds;
}

}  // namespace curvekrige
