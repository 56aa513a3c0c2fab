#include "curvekrige/validation/crossvalidation.h"

#include <numeric>

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/fitting/problem.h"
#include "curvekrige/fitting/record.h"
#include "curvekrige/validation/refilling.h"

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
  Scorer(const Matrix &observed, const ObservationErrors &errors, double confidence)
      : mObserved(errors.scorable(observed)),
        mSound(errors.soundStations(observed.rows())),
        mConfidence(confidence),
        mSums(observed.rows()),
        mErrors(observed.rows(), observed.cols()),
        mConfidences(observed.rows(), observed.cols()) {}

  void add(const Indices &rows, const Predictor &predictor, const Latent &latent) {
    const Distribution predicted = predictor.distribution(latent);
    const Matrix observed = selectRows(mObserved, rows);
    mErrors(rows, Eigen::all) = mSums.add(rows, observed, predicted, mConfidence);
    mConfidences(rows, Eigen::all) = predicted.confidenceHolding(observed);
  }

  Validation finish() {
    Validation result{
        .errors = std::move(mErrors), .pooled = mSums.pooled(mSound), .confidences = std::move(mConfidences)};
    for (Index i = 0; i < mObserved.rows(); ++i) result.stations.push_back(mSums.of(i));
    return result;
  }

private:
  Matrix mObserved;
  Indices mSound;
  double mConfidence;
  ScoreSums mSums;
  Matrix mErrors, mConfidences;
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
    Latent latent = predictor.latent(targets, covariates, true, quiet);
    latent.addErrorsOf(rows, problem.errors);
    scorer.add(rows, predictor, latent);
  });
}

}  // namespace

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Folds folds = makeFolds(problem.network(), options.folds);
  Scorer scorer(problem.observations.primary.values, problem.errors, options.confidence);
  if (options.refit)
    holdOutAndRefit(problem, folds, scorer, feedback);
  else if (folds[0] == problem.leaveOneOut[0])
    holdOutInClosedForm(fit.model, folds, problem.refits, scorer, feedback);
  else
    holdOutInClosedForm(fit.model, folds, problem.refit(folds[0], feedback), scorer, feedback);
  return scorer.finish();
}

Validation crossValidate(const std::shared_ptr<const Model> &model, const Matrix &observed,
                         const ValidationOptions &options, Feedback &feedback) {
  requireCount(observed.rows(), model->network->stations().rows(),
               "The observed values need a row per station");
  requireCount(observed.cols(), model->times.size(), "The observed values need a column per time");
  Scorer scorer(observed, model->errors, options.confidence);
  const Network &network = *model->network;
  const Folds folds = makeFolds(network, options.folds);
  Refits refits;
  if (const auto filler = fillerFor(network.stations(), model->covariates, model->times,
                                    model->transform.forward(observed), model->errors, feedback))
    refits.gaps = refillingCorrections(*filler, network, model->errors.stations, folds[0], feedback);
  holdOutInClosedForm(model, folds, refits, scorer, feedback);
  return scorer.finish();
}

}  // namespace curvekrige
