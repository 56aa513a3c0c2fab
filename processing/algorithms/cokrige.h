// Functional cokriging.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe cokrigeRecipe();

}  // namespace curvekrige
