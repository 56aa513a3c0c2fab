// Functional kriging with external drift.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition kedDefinition();

}  // namespace curvekrige
