// curvekrige:design finds where to add stations, and which to close.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition designDefinition();

}  // namespace curvekrige
