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

/// The sorted values, numbered from 0, interpolated linearly at probability × (count - 1). That is definition
/// 7 of Hyndman and Fan (1996, The American Statistician 50), and R's default. kNoData for no values.
double quantile(std::vector<double> values, double probability);
/// Of the standard normal distribution: -sqrt(2) erfc^-1(2 probability).
double normalQuantile(double probability);

}  // namespace curvekrige
