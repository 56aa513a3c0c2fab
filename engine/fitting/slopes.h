// What a fit makes of each covariate that is constant in time: a free slope, a shrunk one, or nothing.
#pragma once

#include "curvekrige/drift/shrinkage.h"
#include "curvekrige/fitting/pilot.h"
#include "curvekrige/fitting/problem.h"

namespace curvekrige {

/// Logs the outcome. `useful` are the pilot's. With given variograms, and where there is too little to fit
/// one to, the slopes are textbookSlopes().
Shrinkage chooseSlopes(const Problem &problem, const Points &stations,
                       const std::vector<UsefulCovariate> &useful, Feedback &feedback);

/// The columns of all covariates but the unused and the derived ones, and those that the `given` variograms
/// shrink.
Indices textbookSlopes(const Observations &observations, const std::vector<Variogram> &given);

/// The few that the shape of a variogram may read, strongest first: none where the user has said anything of
/// that shape or its fit.
std::vector<CovariateUse> usesInVariogram(const Problem &problem, const Shrinkage &slopes,
                                          const std::vector<UsefulCovariate> &useful);

/// The fit's leading variograms with any slopes that were shrunk beforehand, and the columns of the
/// covariates that have free terms. Together they give the variances of its predictions.
std::pair<std::vector<Variogram>, Indices> variogramsAndFreeSlopes(const Problem &problem,
                                                                   std::vector<Variogram> variograms);

}  // namespace curvekrige
