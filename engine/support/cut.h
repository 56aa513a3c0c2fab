// Curves that stop at a sea floor or at bedrock.
#pragma once

#include "curvekrige/prediction/distribution.h"

namespace curvekrige {

/// The same distribution, with no data at the slices beyond each place's `last`, or where that is kNoData.
Distribution cutBelow(Distribution whole, const Vector &slices, const Vector &last);

/// How much of each slice's part in an integral is above the bottom, places by slices. By the trapezoid rule
/// a slice stands for half of the step above it and half of the step below. The last one goes on to the
/// bottom.
struct Cover {
  Matrix above, below;  ///< Empty if nothing is cut
};
Cover coverOf(const Vector &slices, const Vector &last);

}  // namespace curvekrige
