#include "curvekrige/validation/folds.h"

#include "curvekrige/core/error.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/validation/cellfolds.h"

namespace curvekrige {

Folds makeFolds(const Network &network, const FoldOptions &options) {
  return makeFolds(network, options, {});
}

Folds makeFolds(const Network &network, const FoldOptions &options, const Space &space) {
  if (options.count < 2) throw InputError("Cross-validation needs at least 2 FOLDS.");
  const Points &stations = network.stations();
  Indices labels = allIndices(stations.rows());
  double reach = 0;
  if (options.scheme == FoldOptions::Scheme::Auto) {
    CellFolds likeCells(stations, space);
    labels = std::move(likeCells.labels);
    reach = likeCells.closeDistance;
  } else if (options.scheme == FoldOptions::Scheme::KFold) {
    labels = shuffledIndices(stations.rows(), options.seed);
    for (Index &label : labels) label %= options.count;
  } else if (options.scheme == FoldOptions::Scheme::Blocks) {
    for (Index label = 0; const Indices &block : partition(stations, options.count)) {
      for (const Index i : block) labels[i] = label;
      ++label;
    }
  }
  Folds folds{labels};
  for (Index set = 1; set < std::ssize(network.options().sets); ++set)
    folds.push_back(options.dropCovariables ? labelsNear(network.stations(set), stations, labels, reach)
                                            : Indices(network.stations(set).rows(), -1));
  return folds;
}

}  // namespace curvekrige
