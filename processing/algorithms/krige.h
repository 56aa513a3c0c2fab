// Functional kriging.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition krigeDefinition();

}  // namespace curvekrige
