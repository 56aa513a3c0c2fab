#include "processing/provider.h"

#include "processing/algorithm.h"

namespace curvekrige {

// Defined in a source that CMake writes: it calls <name>Recipe() of each algorithms/<name>.h.
std::vector<Recipe> allRecipes();

void Provider::loadAlgorithms() {
  for (const Recipe &recipe : allRecipes()) addAlgorithm(new Algorithm(recipe));
}

}  // namespace curvekrige
