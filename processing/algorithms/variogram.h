// Estimates the trace-variogram and fits models to it.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition variogramDefinition();

}  // namespace curvekrige
