// curvekrige:classify labels recordings by their nearest neighbours.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe classifyRecipe();

}  // namespace curvekrige
