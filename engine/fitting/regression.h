// Turns covariates into a model's drift, and fits the parts that come off the data before kriging.
//
// With X the splines' columns, N = X'X plus their penalty, and r the residuals, leaving out the rows I
// changes the coefficients by -(N - X_I' X_I)^-1 X_I' r_I (Cook and Weisberg 1982, Residuals and Influence in
// Regression, chapter 3).
#pragma once

#include "curvekrige/fitting/options.h"
#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// How the regression's coefficients change without each fold, so that cross-validation does not flatter it.
/// Beyond 30 folds, several share one refit.
struct Refits {
  Indices groupOf;  ///< Per station
  std::vector<Matrix> surface, varying;
  /// Stations by times: the change when the neighbours' gaps are filled without the fold. May be empty.
  Matrix gaps;
  std::shared_ptr<const Refits> along;  ///< Of a direction's other component

  /// Corrects a held-out prediction, made with its variance, of the given stations at the model's times.
  void apply(const Indices &stations, Latent &latent) const;
};

class Regression {
public:
  Regression() = default;
  /// Sets the terms of the frame's drift, surface and varying drift. A covariate that is constant, or follows
  /// from the others, is named and left out.
  Regression(const Observations &observations, const FitOptions &options, const Points &stations,
             Model &frame, Feedback &feedback);

  /// Makes the frame's drift a surface, fitted once. A small neighbourhood tells slopes badly, and then
  /// extrapolates them.
  void fitSlopesOnce(Model &frame);
  /// Fits the frame's varying drift and surface, and takes them off `values`.
  void fit(Model &frame, Matrix &values, const FitOptions &options, const Indices &judges, const Folds &folds,
           Feedback &feedback);
  Refits refit(const Model &frame, const Indices &labels, const Feedback &feedback) const;

private:
  void fitVarying(Model &frame, const FitOptions &options, const Indices &judges, const Folds &folds,
                  Feedback &feedback);
  std::vector<SliceMoments> momentsWithout(const Model &frame, const Indices &groupOf,
                                           const Feedback &feedback) const;

  Matrix mInputs;
  Matrix mStraight;  // the fixed terms as straight lines, which the varying drift allows for
  Matrix mVaryingTarget, mSurfaceTarget;
  Variogram mPilot{.nugget = 1};
  bool mIsStraight = false;  // the surface
};

}  // namespace curvekrige
