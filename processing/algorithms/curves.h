// curvekrige:curves builds a curve layer from any layout.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe curvesRecipe();

}  // namespace curvekrige
