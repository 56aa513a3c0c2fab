// Evaluates localvariance.h.
#pragma once

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// That of the candidate that gives the variances, summed over its blocks, with a little nugget.
Variogram leadVariogram(const Model &model);

/// Immutable and thread-safe.
class LocalFeatures {
public:
  /// The features of one place.
  struct Place {
    Vector fixed;                      ///< By feature, with zero for the two that follow
    Eigen::ArrayXf roughness, levels;  ///< By slice
  };

  /// `model` must outlive this. Its local variance needs no coefficients yet. `slices` lie among its times.
  LocalFeatures(const Model &model, const Vector &slices);

  /// Calls `visit(row, place)` for each target that has a prediction. `latent` is with its variances.
  void forEach(const Targets &targets, const Latent &latent,
               const std::function<void(Index, const Place &)> &visit) const;
  /// exp(b'f), targets by slices.
  Matrix factors(const Targets &targets, const Latent &latent) const;

private:
  struct Neighbours;

  void weigh(const Targets &targets, Index target, const Indices &nearest, Neighbours &found) const;
  /// For each neighbour, the correlation of its held-out error with that of a held-out station.
  Vector correlationsWith(Index station, const Indices &neighbours) const;
  /// Sets `ratios` to z² / s at the model's times, from a station's z². Returns the logarithm of s.
  double summarise(Index station, const Eigen::ArrayXd &squares, Eigen::Ref<Eigen::ArrayXd> ratios) const;
  /// The weighted sums of those two, with the neighbours' errors as they would be without a held-out station.
  std::pair<double, Vector> sumsWithout(Index station, const Neighbours &found) const;
  /// From a row per time to a row per slice.
  Matrix atSlices(Matrix byTime) const;

  const Model &mModel;
  const LocalVariance &mLocal;
  Vector mSlices;
  Points mPlaces;
  Matrix mCovariates;  // by stations, over their scales
  NeighbourIndex mIndex;
  Eigen::ArrayXXd mErrors, mGaps;  // times by stations: with 0 at gaps, and 1 at gaps
  Eigen::ArrayXd mCounts;
  Vector mLogSizes;
  Matrix mRatios;  // slices by stations
  Eigen::ArrayXd mLevels;
  Covariance mCovariance;
};

}  // namespace curvekrige
