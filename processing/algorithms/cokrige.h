// Functional cokriging.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition cokrigeDefinition();

}  // namespace curvekrige
