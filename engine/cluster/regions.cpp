// The variogram method: a search among first guesses for RegionFit, for each number of regions.
#include <random>

#include "curvekrige/cluster/kmeans.h"
#include "curvekrige/cluster/regionfit.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices, as are the counts of first guesses and the charge's 0.02 a station. docs/clustering.md
// measures them together.
constexpr Index kLinks = 8, kMostChosen = 8;

/// Each station takes the median of its neighbourhood, which keeps borders sharp.
Vector medianFiltered(const Vector &values, const Adjacency &nearest) {
  Vector filtered(values.size());
  for (Index i = 0; i < values.size(); ++i) {
    std::vector<double> near{values[i]};
    for (const Index j : nearest[i]) near.push_back(values[j]);
    filtered[i] = quantile(std::move(near), 0.5);
  }
  return filtered;
}

class RegionSearch {
public:
  RegionSearch(const LocalEvidence &evidence, Index largest, std::uint64_t seed, const Feedback &feedback)
      : mEvidence(evidence),
        mLinks(bothWays(evidence.nearest(), kLinks)),
        mBest(largest + 1),
        mEffort(std::clamp<Index>(3000 / evidence.stations(), 1, 4)),
        mGenerator(seed),
        mFeedback(feedback) {
    RegionFit single(evidence, mLinks, Indices(evidence.stations()), 1);
    mBest[1] = single.converge(feedback);
    // For each band: the local variance, and how much the network's shape gains on a pure nugget.
    mFeatures.resize(evidence.stations(), 2 * evidence.bands());
    Vector level(evidence.stations()), structure(evidence.stations());
    for (Index band = 0; band < evidence.bands(); ++band) {
      for (Index i = 0; i < level.size(); ++i) {
        const auto fitted = evidence.residual(i, band, single.shape(0, band));
        const auto flat = evidence.residual(i, band, LocalEvidence::kPureNugget);
        level[i] = std::log(fitted.squares / evidence.observed(i));
        structure[i] = std::log(flat.squares / fitted.squares) + flat.logVariance - fitted.logVariance;
      }
      const double weight = std::sqrt(evidence.width(band));
      mFeatures.col(2 * band) = weight * medianFiltered(level, evidence.nearest());
      mFeatures.col(2 * band + 1) = weight * medianFiltered(structure, evidence.nearest());
    }
  }

  const Partition &best(Index count) const { return mBest[count]; }

  /// From the features alone, and from the best partition with one region less.
  void grow(Index count) {
    std::vector<Indices> guesses;
    guesses.reserve(mEffort);
    for (Index k = 0; k < mEffort; ++k)
      guesses.push_back(kMeans(mFeatures, count, mGenerator(), mFeedback).labels);
    const Indices &fewer = mBest[count - 1].labels;
    const Indices sizes = clusterSizes(fewer, count - 1);
    Indices regions = allIndices(count - 1);
    std::ranges::stable_sort(regions, std::greater(), [&](Index k) { return sizes[k]; });
    regions.resize(std::min(count - 1, 1 + mEffort));
    for (const Index k : regions)
      if (sizes[k] >= 2 * kFewestStationsToFit) guesses.push_back(split(fewer, k, count - 1));
    for (Index k = 0; k < mEffort; ++k) guesses.push_back(withPatch(fewer, count - 1));
    offer(guesses, count);
    if (std::isinf(mBest[count].criterion)) offer({byQuantiles(count)}, count);
  }

  /// From the best partition with one region more, each of its smaller regions dissolved in turn.
  void shrink(Index count) {
    const Indices sizes = clusterSizes(mBest[count + 1].labels, count + 1);
    Indices regions = allIndices(count + 1);
    std::ranges::stable_sort(regions, {}, [&](Index k) { return sizes[k]; });
    regions.resize(std::min(count + 1, 2 + mEffort));
    std::vector<Indices> guesses;
    for (const Index k : regions) {
      guesses.push_back(mBest[count + 1].labels);
      for (Index &label : guesses.back()) label = label == k ? -1 : label == count ? k : label;
    }
    offer(guesses, count);
  }

private:
  void offer(const std::vector<Indices> &guesses, Index count) {
    std::vector<Partition> fits(guesses.size());
    Quiet quiet(mFeedback);
    parallelFor(std::ssize(fits), quiet,
                [&](Index k) { fits[k] = RegionFit(mEvidence, mLinks, guesses[k], count).converge(quiet); });
    for (Partition &fit : fits)
      if (fit.criterion < mBest[count].criterion) mBest[count] = std::move(fit);
  }

  Indices split(Indices labels, Index region, Index fresh) {
    Indices members;
    for (Index i = 0; i < std::ssize(labels); ++i)
      if (labels[i] == region) members.push_back(i);
    const Indices halves = kMeans(selectRows(mFeatures, members), 2, mGenerator(), mFeedback).labels;
    for (size_t k = 0; k < members.size(); ++k)
      if (halves[k] == 1) labels[members[k]] = fresh;
    return labels;
  }

  /// A new region around a station that its own describes badly: the worst of a few drawn.
  Indices withPatch(Indices labels, Index fresh) {
    const Matrix distances = squaredDistancesToMeans(mFeatures, labels, fresh);
    Indices drawn(20);
    for (Index &station : drawn) station = static_cast<Index>(mGenerator() % labels.size());
    const Index centre = std::ranges::max(drawn, {}, [&](Index i) { return distances(i, labels[i]); });
    labels[centre] = fresh;
    for (const Index j : mEvidence.nearest()[centre]) labels[j] = fresh;
    return labels;
  }

  /// Equal shares by local variance, which cannot leave a region too small.
  Indices byQuantiles(Index count) const {
    Indices order = allIndices(mFeatures.rows()), labels(order.size());
    std::ranges::stable_sort(order, {}, [&](Index i) { return mFeatures(i, 0); });
    for (Index rank = 0; rank < std::ssize(order); ++rank)
      labels[order[rank]] = rank * count / std::ssize(order);
    return labels;
  }

  const LocalEvidence &mEvidence;
  Adjacency mLinks;
  Matrix mFeatures;
  std::vector<Partition> mBest;  // by count
  Index mEffort;
  std::mt19937_64 mGenerator;
  const Feedback &mFeedback;
};

}  // namespace

Partitions variogramRegions(const ClusterData &data, const ClusterOptions &options, Index most,
                            Feedback &feedback) {
  Phase preparing(feedback, 0, 0.15), searching(feedback, 0.15, 1);
  const LocalEvidence evidence(data, preparing);
  const Index largest = std::min(most, options.clusters ? *options.clusters + 2 : kMostChosen);
  RegionSearch search(evidence, largest, options.seed, feedback);
  for (Index count = 2; count <= largest; ++count) {
    search.grow(count);
    searching.progress(0.7 * static_cast<double>(count) / static_cast<double>(largest));
  }
  for (Index count = largest - 1; count >= 2; --count) {
    search.shrink(count);
    searching.progress(1 - 0.3 * static_cast<double>(count) / static_cast<double>(largest));
  }

  // A region is charged as in Schwarz's criterion, doubled since a pseudo-likelihood counts each pair twice,
  // and a little for each station, so that a large network is not split over trifles.
  const auto stations = static_cast<double>(evidence.stations());
  const double charge = 3 * static_cast<double>(evidence.bands()) * std::log(stations) + 0.02 * stations;
  Partitions result;
  for (Index count = 1; count <= largest; ++count) {
    result.tried.push_back(search.best(count));
    result.tried.back().criterion += charge * static_cast<double>(count - 1) - search.best(1).criterion;
  }
  result.preferred = std::ranges::min(result.tried, {}, &Partition::criterion).count;
  if (!options.clusters && result.preferred == 1) {
    feedback.warn(
        "The spatial variability is alike everywhere, so there is one cluster. Set CLUSTERS to force "
        "more, or set METHOD to kmeans to group the curves by their shape.");
  } else if (options.clusters > result.preferred) {
    feedback.warn(concat("The variograms differ enough for ", result.preferred,
                         " cluster(s) only, so some of the ", *options.clusters,
                         " are arbitrary. Leave CLUSTERS unset to have the number chosen."));
  }
  return result;
}

}  // namespace curvekrige
