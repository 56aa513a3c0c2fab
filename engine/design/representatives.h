// mergeTargets(), for a caller that has more to keep of each target than a Places does.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct MergedTargets {
  Indices rows;  ///< Of the targets that stand for the groups
  Vector weights;
};

MergedTargets representatives(const Points &targets, const Vector &weights, Index count, bool takeLargest);

}  // namespace curvekrige
