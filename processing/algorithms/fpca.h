// Functional principal components.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition fpcaDefinition();

}  // namespace curvekrige
