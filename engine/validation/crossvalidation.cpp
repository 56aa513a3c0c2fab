#include "curvekrige/validation/crossvalidation.h"

#include <numeric>

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/fitting/problem.h"

namespace curvekrige {
namespace {

constexpr Index kStationsPerTask = 1000;

Indices indicesWhere(const Indices &labels, const std::function<bool(Index)> &test) {
  Indices chosen;
  for (Index i = 0; i < std::ssize(labels); ++i)
    if (test(labels[i])) chosen.push_back(i);
  return chosen;
}

Observations withoutFold(const Problem &problem, const Folds &folds, Index fold) {
  const auto kept = [fold](Index label) { return label != fold; };
  const Observations &all = problem.observations;
  const Indices rows = indicesWhere(folds[0], kept);
  Observations rest{all.space, all.primary.rows(rows), all.covariates.rows(rows), all.fixedNames,
                    all.varyingNames};
  for (size_t set = 1; const Covariable &covariable : problem.covariables)
    rest.covariables.push_back(all.covariables[covariable.source].rows(indicesWhere(folds[set++], kept)));
  return rest;
}

}  // namespace

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Sample &primary = problem.observations.primary;
  const Index count = primary.xy.rows();
  const Folds folds = makeFolds(problem.network(), options.folds);
  Validation result{.errors = Matrix(count, primary.times.size())};
  ScoreSums sums(count);
  const auto score = [&](const Indices &rows, const Predictor &predictor, const Latent &latent) {
    const Matrix errors = sums.add(rows, selectRows(primary.values, rows), latent.values,
                                   predictor.deviation(latent), predictor.model(), options.confidence);
    for (Index i = 0; i < errors.rows(); ++i) result.errors.row(rows[i]) = errors.row(i);
  };

  if (options.refit) {
    parallelFor(std::ranges::max(folds[0]) + 1, feedback, [&](Index fold) {
      Quiet quiet(feedback);
      const Predictor predictor(fitModel(withoutFold(problem, folds, fold), problem.options, quiet).model,
                                primary.times, quiet);
      const Indices rows = indicesWhere(folds[0], [fold](Index label) { return label == fold; });
      const Covariates covariates = problem.observations.covariates.rows(rows);
      score(rows, predictor,
            predictor.latent(predictor.locate(selectRows(primary.xy, rows), covariates), covariates, true,
                             quiet));
    });
  } else {
    const Predictor predictor(fit.model, primary.times, feedback);
    const Refits refits = problem.regression.refit(*fit.model, folds[0], feedback);
    parallelChunks(count, std::clamp<Index>(300000 / primary.times.size(), 16, kStationsPerTask), feedback,
                   [&](Index first, Index size) {
                     Indices rows(size);
                     std::iota(rows.begin(), rows.end(), first);
                     Latent latent = predictor.latent(problem.network().holdOut(rows, folds),
                                                      fit.model->covariates.rows(rows), true, feedback);
                     refits.apply(rows, latent);
                     score(rows, predictor, latent);
                   });
  }
  for (Index i = 0; i < count; ++i) result.stations.push_back(sums.of(i));
  result.pooled = sums.pooled();
  return result;
}

}  // namespace curvekrige
