// When a difference from the neighbours is gross.
//
// Let e be the difference, L the deviation of such differences there, and S the deviation among all stations,
// near or not. It is gross if |e| > factor × sqrt(L max(S, L)). L alone would condemn every summit in a
// smooth field; S alone would excuse a wrong unit in a wide one. The factors are the same for all data. They
// are somewhat above what the oddest real places reach in the data sets of docs/accuracy.md.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

inline double grossLimit(double factor, double local, double spread) {
  return factor * std::sqrt(local * std::max(spread, local));
}

/// Each station's nearest neighbours among those that are trusted.
struct Neighbourhoods {
  Neighbourhoods(const Points &stations, const Indices &trusted, const Feedback &feedback);

  /// The deviation L of each station's `errors`: the network's, grown with the station's isolation, or its
  /// neighbours' where that is larger, as in mountains.
  Vector localDeviations(const Vector &errors) const;

  std::vector<Indices> nearest;
  Vector isolation;   ///< The distance to the neighbours over the usual one, and at least 1
  Vector remoteness;  ///< The distance to the nearest, over the median distance from the network's centre
};

/// Whether at least two more of the station's neighbours have `values` that leave its `expected` one as its
/// own does, and the three or more fill a patch that few others share. That is a real place, such as a
/// plateau or a plume, whereas faults lie among sound stations.
bool isPartOfPatch(const Points &stations, const Indices &nearest, const Vector &values, double expected,
                   Index station);

}  // namespace curvekrige
