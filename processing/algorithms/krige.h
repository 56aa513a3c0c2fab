// Functional kriging.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe krigeRecipe();

}  // namespace curvekrige
