// The spatial structure of a set of curves: their empirical variogram, and every model fitted to them.
#pragma once

#include "curvekrige/diagnostics/variogramviews.h"

namespace curvekrige {

struct RankedVariogram {
  Family family = Family::Exponential;
  Variogram variogram;
  double squaredError = 0;  ///< Against the empirical variogram, unweighted
  double rmse = 0;          ///< Of trace kriging at held-out stations, against observed values
};

struct VariogramSurvey {
  Smoother smoother;
  EmpiricalVariogram empirical;
  std::vector<RankedVariogram> ranking;  ///< By RMSE, best first; never empty
  /// Each principal component's variogram, then that of what they leave.
  std::vector<VariogramView> components;
  double diameter = 0;  ///< Of the stations
};

/// Fits the family in the options, or else every one. The curves are smoothed only if the options ask for it.
/// `components` of zero leaves those out.
VariogramSurvey surveyVariograms(Observations observations, FitOptions options, Index components,
                                 Feedback &feedback);

}  // namespace curvekrige
