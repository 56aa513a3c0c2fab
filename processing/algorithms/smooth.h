// Fits smooth curves to the samples.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition smoothDefinition();

}  // namespace curvekrige
