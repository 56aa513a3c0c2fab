// The automatic fit on one simulated network, against its truth and against kriging with the true model.
#pragma once

#include "curvekrige/core/feedback.h"
#include "tests/engine/ground/networks.h"

namespace curvekrige::ground {

/// Of one kind of answer.
struct Outcome {
  double ratio = kNoData;     ///< Its CRPS in the data's units, over that of the true model
  double coverage = kNoData;  ///< Of its 90% intervals
};

struct Trial {
  Outcome points, periods, areas, realisations;  ///< The periods are the halves of the record
  double claimedRatio = kNoData;                 ///< CV_RMSE over the RMSE at the places
  double claimedCoverage = kNoData;              ///< CV_COVERAGE
  double totalRatio = kNoData;                   ///< The mean that is predicted at the places, over their own
};

/// Fits as `krige`, `ked` and `cokrige` do on their defaults.
Trial runTrial(const Recipe &recipe, Feedback &feedback);

}  // namespace curvekrige::ground
