#include "curvekrige/validation/folds.h"

#include "curvekrige/core/error.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/space/space.h"

namespace curvekrige {

Folds makeFolds(const Network &network, const FoldOptions &options) {
  if (options.count < 2) throw InputError("Cross-validation needs at least 2 FOLDS.");
  const Points &stations = network.stations();
  Indices labels = allIndices(stations.rows());
  if (options.scheme == FoldOptions::Scheme::KFold) {
    labels = shuffledIndices(stations.rows(), options.seed);
    for (Index &label : labels) label %= options.count;
  } else if (options.scheme == FoldOptions::Scheme::Blocks) {
    for (Index label = 0; const Indices &block : partition(stations, options.count)) {
      for (const Index i : block) labels[i] = label;
      ++label;
    }
  }
  Folds folds{labels};
  const auto index = options.dropCovariables ? std::make_unique<NeighbourIndex>(stations) : nullptr;
  std::vector<Neighbour> found;
  for (Index set = 1; set < std::ssize(network.options().sets); ++set) {
    Indices &others = folds.emplace_back(network.stations(set).rows(), -1);
    for (Index i = 0; index && i < std::ssize(others); ++i) {
      index->find(network.stations(set).row(i), {.count = 1, .radius = samePlaceDistance(stations)}, found);
      if (!found.empty()) others[i] = labels[found[0].index];
    }
  }
  return folds;
}

}  // namespace curvekrige
