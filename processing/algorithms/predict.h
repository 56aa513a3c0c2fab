// Evaluates a saved model.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition predictDefinition();

}  // namespace curvekrige
