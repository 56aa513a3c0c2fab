// Weights for averaging predictors, from their held-out errors.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// `errors` holds a matrix per candidate: stations by times, with zero where nothing was scored. Returns
/// weights that sum to 1, over candidates whose `costs` sum to at most `budget` (or over one alone).
///
/// The weights with the least squared error are found for many seeded resamplings of the stations, and
/// averaged. So a candidate that wins clearly gets all the weight, and ones that the stations cannot tell
/// apart share it.
Vector averagingWeights(const std::vector<Matrix> &errors, const Indices &costs, Index budget);

}  // namespace curvekrige
