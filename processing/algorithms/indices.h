// Indices, normals, anomalies and trends from a saved model.
#pragma once

#include "processing/adapter/algorithm.h"

namespace curvekrige {

AlgorithmDefinition indicesDefinition();

}  // namespace curvekrige
