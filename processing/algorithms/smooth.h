// Fits smooth curves to the samples.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe smoothRecipe();

}  // namespace curvekrige
