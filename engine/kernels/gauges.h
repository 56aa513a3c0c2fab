// The features of rain (prediction/rainfeatures.h), for a group of places at once.
//
// A vector's lanes are places. A gauge without weight adds exactly nothing, so a place's features have the
// same bits whichever others are in its group.
#pragma once

#include "curvekrige/kernels/singles.h"

namespace curvekrige {

struct GaugeGroup {
  static constexpr Index kPlaces = 16;
  /// What is summed over the gauges: whether one has a value, r, r² and whether it is wet.
  enum Sum { kCount, kRoot, kSquare, kWet, kSums };

  /// The columns of the features. Those of the deviation come first.
  enum Feature {
    kDeviationConstant,
    kDeviationNearWet,
    kLogNearSpread,
    kLogWideSpread,
    kLogNearRoot,
    kLogNetworkSpread,
    kLogNearWeight,
    kLogKrigedRoot,
    kCentreConstant,
    kKrigedRoot,
    kNearRoot,
    kNearWet,
    kRootOfNearSquare,
    kRootOfNearWet,
    kNearSpread,
    kWideRoot,
    kWideWet,
    kWideSpread,
    kNetworkWet,
    kFeatures
  };

  /// The columns that describeNetwork() leaves.
  enum OfNetwork { kNetworkLogSpread, kNetworkMeanRoot, kNetworkMeanSquare, kNetworkMeanWet };

  Indices gauges;  ///< That any of the places weighs, in increasing order
  /// A column for each of those: the places' near weights, above their wide ones. One of the two is used.
  Matrix weights;
  Singles singleWeights;
};

/// For one slice, whose `values` are kSums numbers for each gauge of the network. Sets kPlaces rows of `sums`
/// from row `first` on. Its columns are the kSums near sums, and then the wide ones.
void sumGauges(const GaugeGroup &group, const double *values, Singles &sums, Index first);
void sumGauges(const GaugeGroup &group, const float *values, Singles &sums, Index first);

/// In place, from the kSums sums over a whole network. The rows are a multiple of kPlaces, as in all that
/// follow.
void describeNetwork(Singles &totals);

/// Sets the first `rows` of the features, which has as many in all as the other two. The column kKrigedRoot
/// holds the kriged amounts over the mean wet one.
void describeGauges(const Singles &sums, const Singles &network, Index rows, Singles &features);

/// For each row, the sum of the coefficients times the features, each held between its `low` and `high`.
void weighFeatures(const ConstSinglesRef &features, const float *coefficients, const float *low,
                   const float *high, float *result);

}  // namespace curvekrige
