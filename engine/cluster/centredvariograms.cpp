#include "curvekrige/cluster/centredvariograms.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

// Round choices that bound memory: the pairs take 200 MB. Stations and bins must also fit Pair's bit fields.
constexpr Index kMostStations = 100'000, kMostPairs = 25'000'000, kMostBins = 100;

PairTable::PairTable(const ClusterData &data, const EmpiricalOptions &options, Feedback &feedback)
    : bins(options.bins.value_or(std::clamp<Index>(data.stations.rows() / 6, 5, 15))),
      reach(options.maxDistance.value_or(diameter(data.stations) / (data.stations.rows() < 30 ? 1 : 2))),
      unit(data.coordinates.squaredNorm() / static_cast<double>(data.stations.rows())),
      pairs(data.stations.rows()) {
  const Index stations = data.stations.rows();
  if (stations > kMostStations)
    throw InputError(
        concat("The dynamic method takes at most ", kMostStations, " stations. Set METHOD to variogram."));
  if (bins > kMostBins) throw InputError(concat("The dynamic method takes at most ", kMostBins, " BINS."));
  if (!(reach > 0)) throw InputError("MAX_DISTANCE must be above 0.");
  const Indices partners = sampleIndices(stations, kMostPairs / stations);
  const Matrix curves = data.coordinates.transpose();
  Matrix lengths = Matrix::Zero(bins, std::ssize(partners)), counts = lengths;
  parallelFor(std::ssize(partners), feedback, [&](Index k) {
    const Index i = partners[k];
    for (Index j = 0; j < stations; ++j) {
      const double distance = (data.stations.row(i) - data.stations.row(j)).norm();
      if (j == i || distance > reach) continue;
      const Index bin =
          std::clamp<Index>(static_cast<Index>(std::ceil(distance / reach * bins)), 1, bins) - 1;
      pairs[i].push_back({static_cast<float>((curves.col(i) - curves.col(j)).squaredNorm() / 2 / unit),
                          static_cast<std::uint32_t>(j), static_cast<std::uint32_t>(bin)});
      lengths(bin, k) += distance;
      ++counts(bin, k);
    }
    pairs[i].shrink_to_fit();
  });
  if ((counts.rowwise().sum().array() > 0).count() < 3)
    throw InputError("Fewer than 3 bins hold pairs of stations. Raise MAX_DISTANCE or BINS.");
  distances = lengths.rowwise().sum().cwiseQuotient(counts.rowwise().sum().cwiseMax(1));
}

CentredVariograms::CentredVariograms(const PairTable &table, const Indices &labels, Index clusters,
                                     const Feedback &feedback)
    : mTable(table), mSums(clusters, std::vector<Sum>(labels.size() * table.bins)) {
  for (Index i = 0; i < std::ssize(labels); ++i) {
    if (i % 256 == 0) feedback.throwIfCancelled();
    add(i, labels[i], 1);
  }
}

void CentredVariograms::move(Index station, Index from, Index to) {
  add(station, from, -1);
  add(station, to, 1);
}

void CentredVariograms::add(Index station, Index cluster, double sign) {
  Sum *sums = mSums[cluster].data();
  const Index bins = mTable.bins;
  for (const PairTable::Pair pair : mTable.pairs[station]) {
    Sum &sum = sums[pair.station * bins + pair.bin];
    sum.gamma += sign * pair.gamma;
    sum.pairs += sign;
  }
}

}  // namespace curvekrige
