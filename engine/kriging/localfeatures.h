// Evaluates localvariance.h.
#pragma once

#include "curvekrige/kriging/predictor.h"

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
  /// Times by the neighbours: their errors as they would be without a held-out station.
  Matrix errorsWithout(Index station, const Indices &neighbours) const;
  /// From errors, times by stations: the logarithms of their s, and their z² / s at the slices.
  std::pair<Vector, Matrix> summarise(const Matrix &errors) const;

  const Model &mModel;
  const LocalVariance &mLocal;
  Vector mSlices;
  Points mPlaces;
  Matrix mCovariates;  // by stations, over their scales
  NeighbourIndex mIndex;
  Matrix mErrors;  // times by stations
  Vector mLogSizes;
  Matrix mRatios;  // slices by stations
  Eigen::ArrayXd mLevels;
  Covariance mCovariance;
};

}  // namespace curvekrige
