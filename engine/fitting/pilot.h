// The pilot: plain trace kriging of a sample of the record, which chooses the scale and finds the leading
// covariates before anything is filled. Its variogram is exponential, and a gap counts as its station's level
// plus its time's.
//
// Covariates enter one at a time, the strongest first, and so do their squares. That order is found anew
// without each tenth of the folds, so no station is predicted by covariates that it helped to pick. The
// held-out score (validation/heldoutscore.h) then says how many lead. That decides no slope: see slopes.h.
//
// The scales are compared after least squares on the covariates that vary in time, slice by slice, since
// values that follow such a covariate in a straight line do so on one scale only.

#pragma once

#include "curvekrige/fitting/options.h"

namespace curvekrige {

/// A covariate that predicts held-out stations better.
struct UsefulCovariate {
  Index column = 0;
  bool isStraight = false;  ///< False if only its square helps, as for an effect that turns
};

/// So many help to fill gaps and to shape the variogram. It is a round choice, as each slows the fit.
inline constexpr Index kMostLeadingCovariates = 4;

struct PilotChoice {
  Transform transform;
  std::vector<UsefulCovariate> covariates;  ///< The strongest first
};

/// The columns of a trend at the stations, with a plane in place of a spline.
Matrix pilotTrend(Trend trend, const Points &stations);

/// `values` have gaps at their faults, and `errors` are as in a Sample. `transforms` are those to choose
/// from, of which the first must be clearly beaten. `covariates` has a column for each, and `varying` a
/// matrix like `values`. Empty where the stations are too few.
std::optional<PilotChoice> runPilot(const Matrix &values, const Vector &errors, const Points &stations,
                                    const Space &space, const Matrix &covariates,
                                    const std::vector<Matrix> &varying,
                                    const std::vector<Transform> &transforms, const FitOptions &options,
                                    const Feedback &feedback);

}  // namespace curvekrige
