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

#include "curvekrige/kernels/gauges.h"
#include "curvekrige/laws/law.h"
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
  };

  /// The columns of Place::ofCentre that have a meaning to others.
  enum Column { kKrigedRoot = 1, kNearRoot, kNearWet };

  /// Some consecutive places, with the weights of their gauges.
  struct Group {
    GaugeGroup weights;
    Index first = 0, count = 0;
    /// By place, or -1: the gauge that it lies on, if it is to get that one's record, and the gauge that it
    /// is.
    Indices onGauge, heldOut;
  };
  /// What does not depend on the slice.
  using Gauges = std::vector<Group>;

  /// `model` must outlive this. Its rain needs no coefficients yet. `slices` lie among its times.
  /// `isForMaps` takes the sums and the mean in single precision, and then no place may be held out.
  RainFeatures(const Model &model, const Vector &slices, bool isForMaps = false);

  /// Those in which some gauge is wet, and enough have values. The others need no features.
  const Indices &wetSlices() const { return mWetSlices; }
  /// Calls `visit(row, place)` for each target that has a kriged amount.
  void forEach(const Latent &latent, const std::function<void(Index, const Place &)> &visit) const;
  Distribution distribution(Latent latent) const;

  Gauges gaugesAround(const Targets &targets) const;
  /// `latent` holds the slices from `first` on, and its targets are not read.
  Distribution distribution(Latent latent, const Gauges &gauges, Index first) const;

private:
  struct Run;

  /// Adds a place to its group's weights, which have a column for each of its gauges already.
  void weigh(const Targets &targets, Index target, const Indices &nearest, Group &group) const;
  /// Calls `visit` for runs of the wet slices that `latent` holds, which are those from `first` on.
  void describe(const Latent &latent, const Group &group, Index first, Run &run,
                const std::function<void()> &visit) const;
  /// Of a place's network, at a position among the wet slices.
  double totalAt(Index wet, Index sum, Index heldOut) const;
  State stateAt(Index wet, Index heldOut) const;
  /// Gives a place on a gauge that gauge's record.
  void copyRecord(Index gauge, Index row, Index first, RainLaw::Parameters &found) const;
  void setState(State state, Index row, Index column, RainLaw::Parameters &found) const;

  const Model &mModel;
  const RainModel &mRain;
  Vector mSlices;
  bool mIsForMaps;
  Indices mGauges;  // the stations that have values
  Points mPlaces;
  NeighbourIndex mIndex;
  Index mNeighbours;
  std::vector<State> mStates;  // by slice
  Indices mWetSlices;
  // GaugeGroup::Sum for each gauge in turn, by wet slices. Maps keep only the second.
  Matrix mValues;
  Singles mSingleValues;
  Matrix mTotals;    // over all gauges
  Singles mNetwork;  // describeNetwork() of those, with a row for each wet slice
};

}  // namespace curvekrige
