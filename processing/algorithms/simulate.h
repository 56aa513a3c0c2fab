// curvekrige:simulate draws realisations of a field of curves.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition simulateDefinition();

}  // namespace curvekrige
