// Estimates the trace-variogram and fits models to it.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe variogramRecipe();

}  // namespace curvekrige
