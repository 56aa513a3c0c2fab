#include "curvekrige/cluster/cluster.h"

#include <map>

#include "curvekrige/cluster/methods.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

Index mostClusters(const ClusterOptions &options, Index stations) {
  const bool fitsEach =
      options.method == ClusterMethod::Variogram || options.method == ClusterMethod::Dynamic;
  const Index each = fitsEach ? kFewestStationsToFit : 1, asked = options.clusters.value_or(2);
  if (asked < 1 || asked > kMostClusters)
    throw InputError(concat("CLUSTERS must be from 1 to ", kMostClusters, "."));
  if (asked * each > stations) {
    throw InputError(
        concat(asked, " clusters need at least ", asked * each, " stations, and there are ", stations, ". ",
               fitsEach ? concat("Each needs ", each,
                                 " for its variogram. Lower CLUSTERS, add stations, or set METHOD to kmeans.")
                        : "Lower CLUSTERS."));
  }
  return fitsEach ? stations / each : std::max<Index>(2, stations / 2);
}

void removeTrend(ClusterData &data, Trend trend) {
  std::vector<Term> terms = polynomialTerms(trend, data.stations);
  if (std::ssize(terms) + 3 > data.stations.rows())
    throw InputError(concat("This TREND needs at least ", terms.size() + 3, " stations. Set it to none."));
  for (Term &term : terms) term = term.fittedTo(data.stations);
  const double before = centred(data.coordinates).norm();
  if (!(before > 1e-12 * data.coordinates.norm()))
    throw InputError("All curves are equal, so there is nothing to cluster. Check FIELDS.");
  data.coordinates = residualsOf(data.coordinates, design(terms, data.stations));
  if (data.coordinates.norm() < 1e-9 * before)
    throw InputError(
        "The trend explains the curves entirely, and leaves nothing to cluster. Set TREND to none.");
}

void describe(Prototype &prototype, const ClusterData &data, const ClusterOptions &options,
              Feedback &feedback) {
  if (std::ssize(prototype.members) < kFewestStationsToFit) return;
  const ClusterData some = sampleOf(data, prototype.members);
  prototype.empirical = empiricalVariogram(some.stations, some.coordinates, options.lags, feedback);
  if (prototype.variogram) return;
  try {
    prototype.variogram = fitVariogram(some, options.family, feedback);
  } catch (const InputError &) {
    prototype.variogram.reset();  // the clusters stand without it
  }
}

Clustering numbered(const Partition &partition) {
  Clustering result{.firmness = partition.firmness};
  Indices numbers(partition.count, -1);
  for (Index i = 0; const Index label : partition.labels) {
    if (numbers[label] < 0) {
      numbers[label] = std::ssize(result.prototypes);
      result.prototypes.emplace_back();
      if (!partition.variograms.empty()) result.prototypes.back().variogram = partition.variograms[label];
    }
    result.labels.push_back(numbers[label]);
    result.prototypes[numbers[label]].members.push_back(i++);
  }
  return result;
}

}  // namespace

Clustering clusterCurves(ClusterData data, const ClusterOptions &options, Feedback &feedback) {
  requireCount(data.coordinates.rows(), data.stations.rows(), "The curves need a row per station");
  requireCountOrNone(data.observed.size(), data.stations.rows(),
                     "The observed shares need an entry per station");
  const Index most = mostClusters(options, data.stations.rows());
  if (options.lags.bins && *options.lags.bins < 3) throw InputError("Clustering needs BINS of 3 or more.");
  removeTrend(data, options.trend);
  if (data.observed.size() == 0) data.observed = Vector::Ones(data.stations.rows());

  Phase searching(feedback, 0, 0.85), describing(feedback, 0.85, 1);
  constexpr std::array kMethods{variogramRegions, dynamicClusters, hierarchicalClusters, kMeansClusters};
  const auto [tried, preferred] =
      kMethods[static_cast<size_t>(options.method)](data, options, most, searching);
  Clustering result =
      numbered(*std::ranges::find(tried, options.clusters.value_or(preferred), &Partition::count));
  result.counts.resize(std::ssize(tried));
  result.criteria.resize(std::ssize(tried));
  for (Index row = 0; const Partition &partition : tried) {
    result.counts[row] = static_cast<double>(partition.count);
    result.criteria[row++] = partition.criterion;
  }
  if (!options.clusters)
    feedback.info(concat("Chose ", preferred, " cluster(s), of up to ", tried.back().count, " tried."));

  parallelFor(std::ssize(result.prototypes), describing, [&](Index k) {
    Quiet quiet(feedback);
    describe(result.prototypes[k], data, options, quiet);
  });
  for (Index k = 0; const Prototype &prototype : result.prototypes) {
    ++k;
    if (!prototype.variogram)
      feedback.warn(concat("Cluster ", k, " has ", prototype.members.size(),
                           " station(s), and no variogram could be fitted to it."));
  }
  return result;
}

double randIndex(const Indices &first, const Indices &second) {
  requireCount(std::ssize(second), std::ssize(first), "The labellings must be equally long");
  std::map<Index, double> inFirst, inSecond;
  std::map<std::pair<Index, Index>, double> inBoth;
  double disagreements = 0;
  for (size_t i = 0; i < first.size(); ++i)
    disagreements += inFirst[first[i]]++ + inSecond[second[i]]++ - 2 * inBoth[{first[i], second[i]}]++;
  const auto count = static_cast<double>(first.size());
  return count < 2 ? 1 : 1 - disagreements / (count * (count - 1) / 2);
}

}  // namespace curvekrige
