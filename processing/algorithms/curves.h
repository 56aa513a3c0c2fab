// curvekrige:curves builds a curve layer from any layout.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition curvesDefinition();

}  // namespace curvekrige
