// curvekrige:cluster groups stations into regions.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe clusterRecipe();

}  // namespace curvekrige
