#include "curvekrige/validation/crossvalidation.h"

#include <numeric>

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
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

// Gathers the scores of held-out stations. Calls for different rows may run at once.
class Scorer {
public:
  Scorer(const Matrix &observed, double confidence)
      : mObserved(observed),
        mConfidence(confidence),
        mSums(observed.rows()),
        mErrors(observed.rows(), observed.cols()) {}

  void add(const Indices &rows, const Predictor &predictor, const Latent &latent) {
    const Matrix errors = mSums.add(rows, selectRows(mObserved, rows), latent.values,
                                    predictor.deviation(latent), predictor.model(), mConfidence);
    for (Index i = 0; i < errors.rows(); ++i) mErrors.row(rows[i]) = errors.row(i);
  }

  Validation finish() {
    Validation result{.errors = std::move(mErrors), .pooled = mSums.pooled()};
    for (Index i = 0; i < mObserved.rows(); ++i) result.stations.push_back(mSums.of(i));
    return result;
  }

private:
  const Matrix &mObserved;
  double mConfidence;
  ScoreSums mSums;
  Matrix mErrors;
};

void holdOutInClosedForm(const std::shared_ptr<const Model> &model, const Folds &folds, const Refits &refits,
                         Scorer &scorer, Feedback &feedback) {
  const Predictor predictor(model, model->times, feedback);
  parallelChunks(std::ssize(folds[0]), std::clamp<Index>(300000 / model->times.size(), 16, kStationsPerTask),
                 feedback, [&](Index first, Index size) {
                   Indices rows(size);
                   std::iota(rows.begin(), rows.end(), first);
                   Latent latent = predictor.latent(model->network->holdOut(rows, folds),
                                                    model->covariates.rows(rows), true, feedback);
                   refits.apply(rows, latent);
                   scorer.add(rows, predictor, latent);
                 });
}

void holdOutAndRefit(const Problem &problem, const Folds &folds, Scorer &scorer, Feedback &feedback) {
  const Sample &primary = problem.observations.primary;
  parallelFor(std::ranges::max(folds[0]) + 1, feedback, [&](Index fold) {
    Quiet quiet(feedback);
    const Predictor predictor(fitModel(withoutFold(problem, folds, fold), problem.options, quiet).model,
                              primary.times, quiet);
    const Indices rows = indicesWhere(folds[0], [fold](Index label) { return label == fold; });
    const Covariates covariates = problem.observations.covariates.rows(rows);
    const Targets targets = predictor.locate(selectRows(primary.xy, rows), covariates);
    scorer.add(rows, predictor, predictor.latent(targets, covariates, true, quiet));
  });
}

}  // namespace

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Folds folds = makeFolds(problem.network(), options.folds);
  Scorer scorer(problem.observations.primary.values, options.confidence);
  if (options.refit)
    holdOutAndRefit(problem, folds, scorer, feedback);
  else
    holdOutInClosedForm(fit.model, folds, problem.regression.refit(*fit.model, folds[0], feedback), scorer,
                        feedback);
  return scorer.finish();
}

Validation crossValidate(const std::shared_ptr<const Model> &model, const Matrix &observed,
                         const ValidationOptions &options, Feedback &feedback) {
  requireCount(observed.rows(), model->network->stations().rows(),
               "The observed values need a row per station");
  requireCount(observed.cols(), model->times.size(), "The observed values need a column per time");
  Scorer scorer(observed, options.confidence);
  holdOutInClosedForm(model, makeFolds(*model->network, options.folds), {}, scorer, feedback);
  return scorer.finish();
}

}  // namespace curvekrige
