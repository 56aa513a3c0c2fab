// curvekrige:cluster groups stations into regions.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition clusterDefinition();

}  // namespace curvekrige
