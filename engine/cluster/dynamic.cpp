// The dynamic method: algorithm 1 of Romano, Balzanella and Verde, whose equations are numbered here.
#include "curvekrige/cluster/centredvariograms.h"
#include "curvekrige/cluster/methods.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/variogram/leastsquares.h"
#include "curvekrige/variogram/notation.h"

namespace curvekrige {
namespace {

/// The rule of allocation can cycle, so a run also ends after so many steps with no lower criterion.
/// Both are round choices.
constexpr int kMostSteps = 40, kPatience = 5;

/// Where a variogram reaches its sill, or 95% of it.
double rangeOf(const Variogram &variogram, const PairTable &table) {
  const Vector distances = Vector::LinSpaced(200, table.reach / 200, table.reach);
  const Vector gamma = variogram.semivariance(distances);
  for (Index k = 0; k < gamma.size() && variogram.isBounded(); ++k)
    if (gamma[k] - variogram.nugget >= 0.95 * (variogram.sill() - variogram.nugget)) return distances[k];
  return table.reach;
}

class DynamicRun {
public:
  DynamicRun(const PairTable &table, Indices labels, Index count, Family family, PairWeights weights,
             const Feedback &feedback)
      : mTable(table),
        mCentred(table, labels, count, feedback),
        mState{std::move(labels), count, 0, Vector(table.pairs.size()), std::vector<Variogram>(count)},
        mFamily(family),
        mWeights(weights),
        mFeedback(feedback) {}

  Partition converge() {
    Partition best;
    for (int step = 0, bestStep = 0; step < std::min(kMostSteps, bestStep + kPatience + 1); ++step) {
      represent();
      const Indices next = allocate();
      const bool isStationary = next == mState.labels;
      if (step <= 1 || mState.criterion < best.criterion) std::tie(best, bestStep) = std::pair(mState, step);
      if (isStationary) break;
      for (Index i = 0; i < std::ssize(next); ++i) {
        if (i % 256 == 0) mFeedback.throwIfCancelled();
        if (next[i] != mState.labels[i]) mCentred.move(i, mState.labels[i], next[i]);
      }
      mState.labels = next;
    }
    return best;
  }

private:
  /// Fits each cluster's variogram (8) by ordinary least squares, and sums the criterion (10).
  void represent() {
    Matrix sums = mPairs = mPrototypes = Matrix::Zero(mTable.bins, mState.count);
    forEachLag([&](Index i, Index k, Index bin) {
      mPairs(bin, k) += mCentred.pairs(i, k, bin);
      sums(bin, k) += mCentred.pairs(i, k, bin) * mCentred.gamma(i, k, bin);
    });
    double shortest = kInfinity, longest = 0;
    for (Index k = 0; k < mState.count; ++k) {
      EmpiricalVariogram empirical{.maxDistance = mTable.reach};
      for (Index bin = 0; bin < mTable.bins; ++bin) {
        if (const double pairs = mPairs(bin, k); pairs > 0)
          empirical.lags.push_back(
              {bin + 1, std::lround(pairs), mTable.distances[bin], sums(bin, k) / pairs});
      }
      Variogram &fitted = mState.variograms[k];
      fitted = empirical.lags.size() < 3
                   ? Variogram{sums.col(k).sum() / std::max(1.0, mPairs.col(k).sum())}
                   : fitLeastSquares(empirical, {mFamily}, {}, LagWeights::Equal, mFeedback);
      mPrototypes.col(k) = fitted.semivariance(mTable.distances);
      shortest = std::min(shortest, rangeOf(fitted, mTable));
      longest = std::max(longest, rangeOf(fitted, mTable));
    }
    mCutoff = std::max((shortest + longest) / 2,
                       (mTable.distances.array() > 0).select(mTable.distances, kInfinity).minCoeff());
    mState.criterion = 0;
    forEachLag([&](Index i, Index k, Index bin) { mState.criterion += misfit(i, k, bin); });
  }

  /// One side of rule (11). Its weights are the station's share of the cluster's pairs at each lag, which
  /// fall as a cluster grows, so that as printed the largest swallows the rest. A cluster with no station
  /// within the cutoff would cost nothing, and is passed over.
  double cost(Index i, Index k) const {
    double sum = 0, weights = 0;
    for (Index bin = 0; bin < mTable.bins && mTable.distances[bin] <= mCutoff; ++bin) {
      const double pairs = mCentred.pairs(i, k, bin);
      if (pairs == 0) continue;
      const double weight = pairs / std::max(pairs, mPairs(bin, k) / 2);
      sum += weight * misfit(i, k, bin);
      weights += weight;
    }
    return weights == 0 ? kInfinity : mWeights == PairWeights::Printed ? sum : sum / weights;
  }

  /// No cluster gives up the stations that its variogram needs.
  Indices allocate() {
    Indices next = mState.labels, sizes = clusterSizes(next, mState.count);
    Vector costs(mState.count);
    for (Index i = 0; i < std::ssize(next); ++i) {
      for (Index k = 0; k < mState.count; ++k) costs[k] = cost(i, k);
      mState.firmness[i] = marginOf(costs, next[i]);
      if (Index best = 0; costs.minCoeff(&best) < costs[next[i]] && sizes[next[i]] > kFewestStationsToFit) {
        --sizes[next[i]];
        ++sizes[next[i] = best];
      }
    }
    return next;
  }

  double misfit(Index i, Index k, Index bin) const {
    return std::pow(mCentred.gamma(i, k, bin) - mPrototypes(bin, k), 2);
  }

  /// Over the lags at which a station has pairs in its own cluster.
  template <typename Visit>
  void forEachLag(const Visit &visit) const {
    for (Index i = 0; i < std::ssize(mState.labels); ++i)
      for (Index bin = 0, k = mState.labels[i]; bin < mTable.bins; ++bin)
        if (mCentred.pairs(i, k, bin) > 0) visit(i, k, bin);
  }

  const PairTable &mTable;
  CentredVariograms mCentred;
  Partition mState;
  Family mFamily;
  PairWeights mWeights;
  const Feedback &mFeedback;
  Matrix mPairs, mPrototypes;  // bins by clusters
  double mCutoff = 0;
};

}  // namespace

Partitions dynamicClusters(const ClusterData &data, const ClusterOptions &options, Index most,
                           Feedback &feedback) {
  Phase pairing(feedback, 0, 0.2), running(feedback, 0.2, 1);
  const PairTable table(data, options.lags, pairing);
  const Indices counts = countsToTry(1, 6, most, options.clusters);
  const std::vector<Family> families =
      options.family ? std::vector{*options.family}
                     : std::vector{Family::Exponential, Family::Spherical, Family::Gaussian};
  const Index each = std::ssize(families);
  std::vector<Partition> runs(counts.size() * each);
  parallelFor(std::ssize(runs), running, [&](Index k) {
    Indices labels = shuffledIndices(data.stations.rows(), options.seed);
    for (Index &label : labels) label %= counts[k / each];
    runs[k] =
        DynamicRun(table, std::move(labels), counts[k / each], families[k % each], options.weights, feedback)
            .converge();
  });

  Partitions result{.preferred = 1};
  std::vector<Family> chosen;
  double largestDrop = -kInfinity;
  for (auto first = runs.begin(); first != runs.end(); first += each) {
    const auto best = std::ranges::min_element(first, first + each, {}, &Partition::criterion);
    if (!result.tried.empty() && result.tried.back().criterion - best->criterion > largestDrop) {
      largestDrop = result.tried.back().criterion - best->criterion;
      result.preferred = best->count;
    }
    result.tried.push_back(*best);
    chosen.push_back(families[best - first]);
  }
  const auto used = std::ranges::find(counts, options.clusters.value_or(result.preferred)) - counts.begin();
  feedback.info("The prototypes are " + familyName(chosen[used]) + " variograms.");
  return result;
}

}  // namespace curvekrige
