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

  Indices gauges;      ///< That any of the places weighs, in increasing order
  Singles near, wide;  ///< kPlaces by those gauges
};

/// Sets kPlaces rows of `features` for one slice, from row `first` on. `sums` has kSums numbers for each
/// gauge of the network. `kriged` has each place's kriged amount over the mean wet one. `totals` is kPlaces
/// by kSums: the sums over the whole network, as each place has it.
void describeGauges(const GaugeGroup &group, const float *sums, const float *kriged, const float *totals,
                    Singles &features, Index first);

/// For each row, the sum of the coefficients times the features, each held between its `low` and `high`. The
/// rows are a multiple of kPlaces.
void weighFeatures(const ConstSinglesRef &features, const float *coefficients, const float *low,
                   const float *high, float *result);

}  // namespace curvekrige
