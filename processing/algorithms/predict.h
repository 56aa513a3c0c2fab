// Evaluates a saved model.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe predictRecipe();

}  // namespace curvekrige
