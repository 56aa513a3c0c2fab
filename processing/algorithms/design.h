// curvekrige:design finds where to add stations, and which to close.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe designRecipe();

}  // namespace curvekrige
