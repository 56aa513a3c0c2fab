// curvekrige:outliers flags odd curves.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition outliersDefinition();

}  // namespace curvekrige
