// curvekrige:classify labels recordings by their nearest neighbours.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition classifyDefinition();

}  // namespace curvekrige
