// Which stations count as next to each other.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// A list of stations for each station.
using Adjacency = std::vector<Indices>;

/// Each station's `count` nearest others, nearest first.
Adjacency nearestStations(const Points &stations, Index count, const Feedback &feedback);

/// Links each station with the first `count` of its list, in both directions. A mutual link stands twice.
Adjacency bothWays(const Adjacency &nearest, Index count);

/// Numbers the connected patches of equal labels from 0, and gives each station's.
Indices patchesOf(const Adjacency &links, const Indices &labels);

}  // namespace curvekrige
