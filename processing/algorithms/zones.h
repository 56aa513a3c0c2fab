// curvekrige:zones groups the cells of rasters into zones.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition zonesDefinition();

}  // namespace curvekrige
