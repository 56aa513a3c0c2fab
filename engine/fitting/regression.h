// Turns covariates into a model's drift, and fits the parts that come off the data before kriging.
//
// With X the splines' columns, N = X'X plus their penalty, and r the residuals, leaving out the rows I
// changes the coefficients by -(N - X_I' X_I)^-1 X_I' r_I (Cook and Weisberg 1982, Residuals and Influence in
// Regression, chapter 3).
#pragma once

#include "curvekrige/fitting/options.h"
#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

class HeldOutPredictor;

/// How the regression's coefficients change without each fold, so that cross-validation does not flatter it.
/// With more folds than the budget allows, several share one refit.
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
  /// Sets the terms of the model's drift, surface and varying drift. A covariate that is constant, or follows
  /// from the others, is named and left out.
  Regression(const Observations &observations, const FitOptions &options, const Points &stations,
             Model &model, Feedback &feedback);

  /// Makes the model's drift a surface, fitted once. A small neighbourhood tells slopes badly, and then
  /// extrapolates them.
  void fitSlopesOnce(Model &model);
  /// Fits the model's varying drift and surface, and takes them off `values`. The `stations` are held out
  /// to choose how the former is smoothed.
  void fit(Model &model, Matrix &values, const FitOptions &options, const Indices &stations,
           const Folds &folds, Feedback &feedback);
  Refits refit(const Model &model, const Indices &labels, const Feedback &feedback) const;

private:
  friend void shrinkSlopesOnce(Regression &regression, Model &model, const Variogram &shrunk,
                               const std::vector<std::string> &names);
  friend const Variogram &slopesShrunkOnce(const Regression &regression);

  void fitVarying(Model &model, const FitOptions &options, const HeldOutPredictor &heldOut,
                  Feedback &feedback);
  std::vector<SliceMoments> momentsWithout(const Model &model, const Indices &groupOf,
                                           const Feedback &feedback) const;

  const Budget *mBudget = &usualBudget();
  Matrix mInputs;
  Matrix mStraight;  // the fixed terms as straight lines, which the varying drift allows for
  Matrix mVaryingTarget, mSurfaceTarget;
  Variogram mPilot{.nugget = 1};
  bool mIsStraight = false;                                   // the surface
  Variogram mShrunk;                                          // its slopes that are not free
  std::shared_ptr<const class StraightDrift> mStraightDrift;  // kept if it is refitted without each fold
};

}  // namespace curvekrige
