// Functional principal components.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe fpcaRecipe();

}  // namespace curvekrige
