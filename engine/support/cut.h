// Curves that stop at a sea floor or at bedrock.
#pragma once

#include "curvekrige/kriging/distribution.h"

namespace curvekrige {

/// The same distribution, with no data at the slices beyond each place's `last`, or where that is kNoData.
Distribution cutBelow(Distribution whole, const Vector &slices, const Vector &last);

}  // namespace curvekrige
