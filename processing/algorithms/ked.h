// Functional kriging with external drift.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe kedRecipe();

}  // namespace curvekrige
