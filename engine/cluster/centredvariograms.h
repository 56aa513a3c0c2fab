// Centred variograms (Romano, Balzanella and Verde): the semivariances of one station with the others, by
// lag.
//
// With x_i the orthonormal coordinates of station i's curve, and N the stations of cluster k other than i
// whose distance from i falls in bin b,
//
//   gamma_ik(b) = sum over j in N of |x_i - x_j|² / (2 |N|).
//
// The source is "Revealing spatial variability structures of geostatistical functional data via Dynamic
// Clustering". Its equation 5 is printed without the square. The default of a bin for every six stations,
// from 5 to 15, is a round choice.
#pragma once

#include "curvekrige/cluster/cluster.h"

namespace curvekrige {

/// The lag and the semivariance of each pair. Beyond 5,000 stations, the partners are a sample of them.
struct PairTable {
  PairTable(const ClusterData &data, const EmpiricalOptions &options, Feedback &feedback);

  struct Pair {
    float gamma;  ///< In `unit`s
    std::uint32_t station : 24, bin : 8;
  };

  Index bins;
  double reach, unit;
  Vector distances;                      ///< Each bin's mean
  std::vector<std::vector<Pair>> pairs;  ///< For each station that is a partner, with all within reach
};

/// Each station's centred variogram with the stations of each cluster, kept up as labels change.
class CentredVariograms {
public:
  /// `table` must outlive this.
  CentredVariograms(const PairTable &table, const Indices &labels, Index clusters, const Feedback &feedback);

  void move(Index station, Index from, Index to);
  double pairs(Index station, Index cluster, Index bin) const { return at(station, cluster, bin).pairs; }
  /// Only where there are pairs.
  double gamma(Index station, Index cluster, Index bin) const {
    const Sum &sum = at(station, cluster, bin);
    return mTable.unit * sum.gamma / sum.pairs;
  }

private:
  struct Sum {
    double gamma = 0, pairs = 0;
  };

  const Sum &at(Index station, Index cluster, Index bin) const {
    return mSums[cluster][station * mTable.bins + bin];
  }
  void add(Index station, Index cluster, double sign);

  const PairTable &mTable;
  std::vector<std::vector<Sum>> mSums;
};

}  // namespace curvekrige
