#include "curvekrige/fitting/withoutfold.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

Indices stationsOutside(const Indices &labels, Index fold) {
  Indices rows = allIndices(std::ssize(labels));
  std::erase_if(rows, [&](Index i) { return labels[i] == fold; });
  return rows;
}

}  // namespace

Indices stationsInFold(const Indices &labels, Index fold) {
  Indices rows = allIndices(std::ssize(labels));
  std::erase_if(rows, [&](Index i) { return labels[i] != fold; });
  return rows;
}

Observations withoutFold(const Problem &problem, const Sample &primary, const Covariates &covariates,
                         const Folds &folds, Index fold) {
  const Observations &all = problem.observations;
  Indices rows = stationsOutside(folds[0], fold);
  std::erase_if(rows, [&](Index i) { return primary.values.row(i).array().isNaN().all(); });
  Observations rest{all.space, primary.rows(rows), covariates.rows(rows), all.fixedNames, all.varyingNames};
  rest.varyingModels = all.varyingModels;
  if (covariates.fixed.cols() > 0) rest.derivedGroups = all.derivedGroups;
  for (size_t set = 1; const Covariable &covariable : problem.covariables)
    rest.covariables.push_back(all.covariables[covariable.source].rows(stationsOutside(folds[set++], fold)));
  return rest;
}

}  // namespace curvekrige
