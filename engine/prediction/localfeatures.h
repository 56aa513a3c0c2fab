// Evaluates localvariance.h.
#pragma once

#include "curvekrige/core/lazy.h"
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

  /// What does not depend on the slice, for the places of a patch.
  struct OfPatch {
    Indices stations;  ///< Positions among those whose errors are known
    Matrix weights;    ///< Places by those: w_j over (w_0 + the sum of w_j)
    Vector factors;    ///< The part of exp(b'f) that is the same in all slices
  };
  /// `ownVariance` is as in Latent. A place that has none gets no weights and the factor 1.
  OfPatch ofPatch(const Targets &targets, const Vector &ownVariance) const;
  /// z² / s for `count` of the stations whose errors are known, by the model's times.
  Matrix ratiosAtTimes(Index first, Index count) const;
  /// By slice, the usual prediction with its shift. Empty unless the data are positive.
  const Eigen::ArrayXd &levels() const { return mLevels; }

private:
  struct Neighbours;
  /// Times by stations: with 0 at gaps, and 1 at gaps.
  struct Errors {
    Eigen::ArrayXXd values;
    Eigen::ArrayXXf gaps;
  };

  /// Sets all the features but the two that vary by slice. Returns w_0 + the sum of w_j.
  double setFixed(const Targets &targets, Index target, double ownVariance, const Neighbours &found,
                  double roughness, Vector &features) const;
  /// Their part in b'f.
  double fixedPart(const Vector &features) const;
  /// The sum of w_j log s_j.
  double roughnessOf(const Neighbours &found) const;

  void weigh(const Targets &targets, Index target, const Indices &nearest, Neighbours &found) const;
  /// For each neighbour, the correlation of its held-out error with that of a held-out station.
  Vector correlationsWith(Index station, const Indices &neighbours) const;
  /// The weighted sums of log s and of z² / s, with the neighbours' errors as they would be without a
  /// held-out station.
  std::pair<double, Vector> sumsWithout(Index station, const Neighbours &found, const Errors &errors) const;
  /// From a row per time to a row per slice.
  Matrix atSlices(Matrix byTime) const;

  const Model &mModel;
  const LocalVariance &mLocal;
  Vector mSlices;
  Points mPlaces;
  Matrix mCovariates;  // by stations, over their scales
  NeighbourIndex mIndex;
  Eigen::ArrayXd mCounts, mSizes, mLogSizes;
  Lazy<Errors> mErrors;  // only held-out stations need them
  Lazy<Matrix> mRatios;  // slices by stations, for other places
  Eigen::ArrayXd mLevels;
  Covariance mCovariance;
};

}  // namespace curvekrige
