// Quantiles and repeatable samples.
#pragma once

#include <cstdint>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// 0 to `count` - 1.
Indices allIndices(Index count);
/// A permutation of those that is the same on every platform.
Indices shuffledIndices(Index count, std::uint64_t seed);
/// At most `limit` of them, drawn with a fixed seed, in increasing order.
Indices sampleIndices(Index count, Index limit);

/// With linear interpolation (R's default); kNoData for no values.
double quantile(std::vector<double> values, double probability);
double normalQuantile(double probability);

}  // namespace curvekrige
