// curvekrige:outliers flags odd curves.
#pragma once

#include "processing/algorithm.h"

namespace curvekrige {

Recipe outliersRecipe();

}  // namespace curvekrige
