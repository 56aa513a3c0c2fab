#include "curvekrige/kriging/network.h"

#define BOOST_NO_CXX98_FUNCTION_BASE  // Boost 1.74 does not know that libc++ has dropped std::unary_function
#include <boost/container_hash/hash.hpp>
#include <optional>
#include <unordered_map>

#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/anchors.h"
#include "curvekrige/space/neighbourwalk.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

Network::Network(Options options) : mOptions(std::move(options)) {
  requireAtLeast(std::ssize(mOptions.sets), 1, "A network needs a set of stations");
  for (const Points &set : mOptions.sets) requireAtLeast(set.rows(), 1, "Each set needs stations");
  requireDriftRows(mOptions.drift, stations().rows());
  Points corners(0, 3);
  bool local = std::isfinite(mOptions.radius);
  for (const Points &set : mOptions.sets) {
    corners.conservativeResize(corners.rows() + 2, 3);
    corners.bottomRows(2) << set.colwise().minCoeff(), set.colwise().maxCoeff();
    local = local || (mOptions.neighbours > 0 && mOptions.neighbours < set.rows());
  }
  mDiameter = curvekrige::diameter(corners);
  if (mOptions.drift.cols() == 0) mOptions.drift.resize(stations().rows(), 0);
  requireDriftRows(mOptions.covariates, stations().rows());
  if (mOptions.covariates.cols() == 0) mOptions.covariates.resize(stations().rows(), 0);
  if (local)
    for (const Points &set : mOptions.sets) mIndices.push_back(std::make_unique<NeighbourIndex>(set));
}

Targets Network::locate(Points points, Matrix drift, Matrix covariates) const {
  requireCount(drift.cols(), mOptions.drift.cols(), "The targets need the stations' drift terms");
  requireDriftRows(drift, points.rows());
  if (drift.cols() == 0) drift.resize(points.rows(), 0);
  requireDriftRows(covariates, points.rows());
  if (covariates.cols() == 0) covariates.resize(points.rows(), 0);
  Targets targets{std::move(points), std::move(drift)};
  targets.covariates = std::move(covariates);
  if (isLocal()) mOptions.blends && !std::isfinite(mOptions.radius) ? blend(targets) : group(targets);
  return targets;
}

Targets Network::holdOut(const Indices &stations, const Folds &folds) const {
  requireCount(std::ssize(folds), std::ssize(mOptions.sets), "The folds need labels for each set");
  for (size_t set = 0; set < folds.size(); ++set)
    requireCount(std::ssize(folds[set]), mOptions.sets[set].rows(), "The folds need a label per station");
  for (const Index station : stations)
    if (station < 0 || station >= this->stations().rows())
      throw InputError(concat("The network has no station ", station, " to hold out."));
  Targets targets{
      selectRows(this->stations(), stations), selectRows(mOptions.drift, stations), {}, stations, &folds};
  targets.covariates = selectRows(mOptions.covariates, stations);
  if (isLocal()) group(targets);
  return targets;
}

void Network::blend(Targets &targets) const {
  std::vector<std::pair<NeighbourWalk, const Points *>> walks;
  for (size_t set = 0; set < mIndices.size(); ++set) {
    const Points &stations = mOptions.sets[set];
    if (stations.rows() > mOptions.neighbours)
      walks.emplace_back(NeighbourWalk(*mIndices[set], stations, mOptions.neighbours, kInfinity), &stations);
  }
  std::unordered_map<decltype(Anchor::key), Index, boost::hash<decltype(Anchor::key)>> known;
  std::vector<Anchor> anchors;
  std::vector<Neighbour> found;
  const auto groupAt = [&](const Eigen::RowVector3d &place) {
    Targets::Group group;
    for (const auto &index : mIndices) {
      index->find(place, {mOptions.neighbours}, found);
      for (const Neighbour &neighbour : found) group.neighbours.push_back(neighbour.index);
      std::sort(group.neighbours.end() - std::ssize(found), group.neighbours.end());
      group.counts.push_back(std::ssize(found));
    }
    return group;
  };
  for (Index i = 0; i < targets.points.rows(); targets.blendEnds.push_back(std::ssize(targets.blends)), ++i) {
    const Eigen::RowVector3d at = targets.points.row(i);
    if (!at.allFinite()) continue;
    double least = kInfinity;
    for (auto &[walk, stations] : walks) {
      walk.moveTo(at);
      double furthest = 0;
      for (const Index k : walk.neighbours())
        furthest = std::max(furthest, (stations->row(k) - at).squaredNorm());
      least = std::min(least, furthest);
    }
    findAnchors(at, std::max(std::sqrt(least), 1e-12 * (mDiameter + at.norm()) + 1e-300), anchors);
    for (const Anchor &anchor : anchors) {
      const auto [entry, isNew] = known.try_emplace(anchor.key, std::ssize(targets.groups));
      if (isNew) targets.groups.push_back(groupAt(anchor.place()));
      Indices &members = targets.groups[entry->second].members;
      targets.blends.push_back({entry->second, std::ssize(members), anchor.share});
      members.push_back(i);
    }
  }
}

void Network::group(Targets &targets) const {
  std::vector<NeighbourWalk> walks;
  for (size_t set = 0; set < mIndices.size() && !targets.folds && mOptions.neighbours > 0; ++set)
    walks.emplace_back(*mIndices[set], mOptions.sets[set], mOptions.neighbours, mOptions.radius);
  std::unordered_multimap<size_t, size_t> known;
  std::vector<Neighbour> found;
  Targets::Group next;
  std::optional<size_t> latest;
  for (Index i = 0; i < targets.points.rows(); ++i) {
    const Eigen::RowVector3d at = targets.points.row(i);
    if (!at.allFinite()) continue;
    bool hasChanged = walks.empty();
    for (NeighbourWalk &walk : walks) hasChanged = walk.moveTo(at) || hasChanged;
    if (!hasChanged) {
      if (latest) targets.groups[*latest].members.push_back(i);
      continue;
    }
    latest.reset();
    next.neighbours.clear();
    next.counts.clear();
    for (const NeighbourWalk &walk : walks) {
      next.neighbours.insert(next.neighbours.end(), walk.neighbours().begin(), walk.neighbours().end());
      next.counts.push_back(std::ssize(walk.neighbours()));
    }
    for (size_t set = walks.size(); set < mIndices.size(); ++set) {
      NeighbourIndex::Query query{mOptions.neighbours, mOptions.radius};
      if (targets.folds)
        query = {query.count, query.radius, &(*targets.folds)[set], (*targets.folds)[0][targets.heldOut[i]]};
      mIndices[set]->find(at, query, found);
      for (const Neighbour &neighbour : found) next.neighbours.push_back(neighbour.index);
      std::sort(next.neighbours.end() - std::ssize(found), next.neighbours.end());
      next.counts.push_back(std::ssize(found));
    }
    if (next.counts[0] == 0) continue;
    size_t hash = 0;
    for (const Index neighbour : next.neighbours) hash = hash * 1000003 + neighbour;
    const auto [first, end] = known.equal_range(hash);
    auto same = std::find_if(first, end, [&](const auto &entry) {
      const Targets::Group &other = targets.groups[entry.second];
      return other.neighbours == next.neighbours && other.counts == next.counts;
    });
    if (same == end) {
      same = known.emplace(hash, targets.groups.size());
      targets.groups.push_back(next);
    }
    latest = same->second;
    targets.groups[*latest].members.push_back(i);
  }
}

}  // namespace curvekrige
