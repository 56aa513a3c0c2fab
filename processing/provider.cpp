#include "processing/provider.h"

#include "processing/adapter/algorithm.h"

namespace curvekrige {

// Defined in a source that CMake writes: it calls <name>AlgorithmDefinition() of each algorithms/<name>.h.
std::vector<AlgorithmDefinition> allDefinitions();

void Provider::loadAlgorithms() {
  for (const AlgorithmDefinition &definition : allDefinitions()) addAlgorithm(new Algorithm(definition));
}

}  // namespace curvekrige
