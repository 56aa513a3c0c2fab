// What the errors of kriged covariates add to a prediction. Places, areas and realisations all take it from
// here.
//
// With the drift d, and a covariate c whose standard error is s, the effect of that error is
//
//   e(x, t) = (d(c + s) - d(c - s)) / 2,
//
// and a place's variance gains e². The mean of places with the weights a_i has the effect r × the sum of
// a_i e(x_i, t), where r is the covariate's own ratio of support/areamean.h. A realisation gains e × a
// standardised error that is drawn from the covariate's own model. Covariates err independently.
//
// e² is part of the drift's variance, and is calibrated with it.
#pragma once

#include <mutex>

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// The model that kriges a varying covariate. Null if none does, or if the drift does without it.
std::shared_ptr<const Model> modelOfCovariate(const Model &model, Index covariate);
/// For each place, the station that lies there, or -1.
Indices stationsAt(const Points &places, const Points &stations);
/// Beyond the ends of its model's times, a covariate is held level.
Vector heldWithin(const Model &model, const Vector &slices);

/// Thread-safe.
class CovariateErrors {
public:
  /// The model has a varying drift, and `slices` lie among its times.
  CovariateErrors(std::shared_ptr<const Model> model, Vector slices);

  /// e, by covariate. A place whose kriging variance is 0 lies on a station, whose value stands whatever the
  /// covariate is.
  std::vector<Matrix> effects(const Covariates &covariates, const Vector &krigingVariances) const;
  /// From the weighted means of the targets' effects to those of their mean.
  std::vector<Matrix> ofMean(std::vector<Matrix> effects, const Targets &targets,
                             const Vector &weights) const;
  /// `latent` has its drift's variance.
  static void addTo(Latent &latent, std::vector<Matrix> effects);

private:
  std::shared_ptr<const Model> mModel;
  Vector mSlices;
  Matrix mCoefficients;
  bool mHasResiduals;
  mutable std::once_flag mHasPredictors;
  mutable std::vector<std::unique_ptr<Predictor>> mPredictors;  // only means need them
};

}  // namespace curvekrige
