// The data made ready for fitting, which all candidate models share: the result of fitDrift().
#pragma once

#include "curvekrige/fitting/covariables.h"
#include "curvekrige/fitting/regression.h"

namespace curvekrige {

class GapFiller;

struct Problem {
  Problem() = default;
  /// Runs the first three stages of fit.h, on the values as they are.
  Problem(Observations givenObservations, FitOptions givenOptions, Feedback &feedback);

  Observations observations;
  FitOptions options;
  Model frame;  ///< What all candidate models share: all but the blocks and the calibration
  /// Transformed, without gaps, and less the regression: what is kriged.
  Matrix residuals;
  std::vector<Covariable> covariables;
  Regression regression;
  std::optional<VariogramFitter> fitter;  ///< Unless the variogram is given
  bool allEqual = false;                  ///< The curves do not differ

  // These three are set and read by a HeldOutPredictor.
  Indices judges;     ///< The validation stations: all, or a sample of a large network
  Folds leaveOneOut;  ///< Single stations, but for close ones and holes (validation/cellfolds.h)
  Refits refits;      ///< For `leaveOneOut`

  /// In full. The base model has them without the variances of gaps, which comparing candidates does not
  /// need.
  ObservationErrors errors;
  std::shared_ptr<const GapFiller> filler;  ///< Null if nothing was filled
  Matrix scored;        ///< What the validation stations observed, with kNoData for all that is not scored
  Vector scoreWeights;  ///< Of those stations: below 1 for one whose error rivals its neighbours' differences

  std::vector<CovariateUse> covariateUses;  ///< Those that a fitted variogram may read, strongest first

  const Model &baseModel() const { return frame; }
  Model &baseModel() { return frame; }
  const Indices &validationStations() const { return judges; }
  const Budget &budget() const { return *options.budget; }
  const Network &network() const { return *frame.network; }
  const Vector &times() const { return frame.times; }
  /// `residuals`, with kNoData where nothing sound was observed.
  Matrix observedResiduals() const;
  /// The stations' error variances for a block with this share of them, in the units of the trace-variogram.
  Vector traceErrors(double share = 1) const;
  /// The share of the errors that lies in some of the curves' orthonormal coordinates. It is taken to be
  /// their share of the differences between neighbours, where the errors are largest.
  double errorShare(const Matrix &part, const Basis &basis, const Matrix &coefficients) const;
  /// What `scoreWeights` are set to.
  Vector weightsInScores() const;
  /// How held-out predictions change when the regression and the gaps are redone without each fold.
  Refits refit(const Indices &labels, const Feedback &feedback) const;
};

}  // namespace curvekrige
