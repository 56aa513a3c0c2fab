// What distances through the water gain over straight lines.
#pragma once

#include "curvekrige/fitting/fit.h"

namespace curvekrige {

struct StraightLineScores {
  double within = 0, straight = 0;  ///< The RMSE of each, on the same values
};

/// Fits the observations again without their waters. Map-like folds depend on the distances, so each station
/// is left out alone in both. Empty for a fit without waters, and where nothing can be compared.
std::optional<StraightLineScores> scoresOfStraightLines(const Fit &fit, const FitOptions &options,
                                                        const Feedback &feedback);

/// Logs those, as a warning where straight lines are clearly better.
void compareWithStraightLines(const Fit &fit, const FitOptions &options, Feedback &feedback);

}  // namespace curvekrige
