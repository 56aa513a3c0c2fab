// What is decided once, before the stages of a fit.
#pragma once

#include "curvekrige/curves/traits.h"
#include "curvekrige/fitting/fit.h"
#include "curvekrige/robust/grosserrors.h"

namespace curvekrige {

struct ValueKind {
  DataTraits traits;
  /// Auto stands for a normal distribution that may be skewed.
  DistributionKind distribution = DistributionKind::Auto;
};

struct FitTask {
  Observations observations;
  FitOptions options;
  ValueKind kind;
  GrossErrors cleared{};  ///< Suspects that the model's held-out distribution has shown to be sound

  const Budget &budget() const { return *options.budget; }
};

/// Checks the data and the options, and logs the choice of distribution. Where that is rain, stray negative
/// values become gaps.
FitTask setUpFit(Observations observations, FitOptions options, Feedback &feedback);

/// The same for the values as they are, with a normal distribution. Values like rain are still screened as
/// such, and the options' distribution counts only if it is Normal.
FitTask taskAsGiven(Observations observations, FitOptions options);

/// The stages of fit.h, for any distribution but a direction.
Fit fitModel(FitTask task, Feedback &feedback);

}  // namespace curvekrige
