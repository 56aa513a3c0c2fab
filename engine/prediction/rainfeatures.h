// What the gauges around a place say about its rain, for kriging/rain.h.
//
// Each of the nearest gauges has two weights, which fall to zero at the next one's distance R:
//
//   wide = (1 - d / R)²,   near = wide × (spacing / (d + spacing / 10))².
//
// That is Shepard's method as Franke and Nielson modified it (1980, International Journal for Numerical
// Methods in Engineering 15). The weights are positive, so a slice simply uses the gauges that have a value,
// and the whole network's mean at that time has a small weight too. Each set gives the mean of r, its spread,
// and the share of gauges that are wet.
#pragma once

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// Immutable and thread-safe.
class RainFeatures {
public:
  enum class State : char {
    Usual,
    Dry,      ///< Every gauge that has a value is dry
    Unknown,  ///< Too few have one
  };

  /// A row for each of wetSlices().
  struct Place {
    Eigen::MatrixXf ofCentre, ofDeviation;  ///< The first column of each is the constant
    std::vector<State> states;
    Index gauge = -1;  ///< The one that it lies on, if it is to get that one's record
  };

  /// The columns of Place::ofCentre that have a meaning to others.
  enum Column { kKrigedRoot = 1, kNearRoot, kNearWet };

  /// `model` must outlive this. Its rain needs no coefficients yet. `slices` lie among its times.
  RainFeatures(const Model &model, const Vector &slices);

  /// Those in which some gauge is wet, and enough have values. The others need no features.
  const Indices &wetSlices() const { return mWetSlices; }
  /// Calls `visit(row, place)` for each target that has a kriged amount.
  void forEach(const Latent &latent, const std::function<void(Index, const Place &)> &visit) const;
  Distribution distribution(const Latent &latent) const;

private:
  struct Means;
  struct Workspace;

  void findGauges(const Targets &targets, Index target, Workspace &work) const;
  void describe(const Latent &latent, Index target, Workspace &work) const;

  const Model &mModel;
  const RainModel &mRain;
  Indices mGauges;  // the stations that have values
  Points mPlaces;
  NeighbourIndex mIndex;
  Index mNeighbours;
  Matrix mAmounts;         // slices by gauges
  Matrix mEstimateErrors;  // of those amounts, or empty if none is an estimate
  Matrix mSums;    // by gauges: whether it has a value, r, r² and whether it is wet, slices above slices
  Vector mTotals;  // over all gauges
  Indices mWetSlices, mDrySlices;  // mSums has the former
};

}  // namespace curvekrige
