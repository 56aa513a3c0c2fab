// curvekrige:simulate draws realisations of a field of curves.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe simulateRecipe();

}  // namespace curvekrige
