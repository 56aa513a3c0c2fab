#include "curvekrige/fitting/crossvalidation.h"

#include <numbers>
#include <numeric>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/problem.h"
#include "curvekrige/fitting/record.h"
#include "curvekrige/kernels/linalg.h"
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

Observations withoutFold(const Problem &problem, const Matrix &values, const Folds &folds, Index fold) {
  const auto kept = [fold](Index label) { return label != fold; };
  const Observations &all = problem.observations;
  const Indices rows = indicesWhere(folds[0], kept);
  Observations rest{all.space, all.primary.rows(rows), all.covariates.rows(rows), all.fixedNames,
                    all.varyingNames};
  rest.primary.values = selectRows(values, rows);
  for (size_t set = 1; const Covariable &covariable : problem.covariables)
    rest.covariables.push_back(all.covariables[covariable.source].rows(indicesWhere(folds[set++], kept)));
  return rest;
}

// Gathers the scores of held-out stations. Calls for different rows may run at once.
class Scorer {
public:
  Scorer(const Matrix &observed, const Model &model, const ValidationOptions &options)
      : mStations(options.stations.empty() || options.refit ? allIndices(observed.rows()) : options.stations),
        mObserved(selectRows(model.errors.scorable(observed), mStations)),
        mConfidence(options.confidence),
        mSums(mObserved.rows()),
        mErrors(mObserved.rows(), observed.cols()),
        mConfidences(mObserved.rows(), observed.cols()),
        mWet(model.rain.isEmpty() ? 0 : mObserved.rows(), observed.cols()),
        mMeans(options.keepsMoments ? mObserved.rows() : 0, observed.cols()),
        mDeviations(mMeans.rows(), mMeans.cols()) {
    for (Index k = 0; k < std::ssize(mStations); ++k)
      if (!model.errors.isFaulty(mStations[k])) mSound.push_back(k);
    for (const Index t : options.unscoredTimes) {
      if (t < 0 || t >= observed.cols()) throw InputError("The unscored times must be among the model's.");
      mObserved.col(t).setConstant(kNoData);
    }
  }

  /// That of each row.
  const Indices &stations() const { return mStations; }

  void add(const Indices &rows, const Predictor &predictor, const Latent &latent) {
    const Distribution predicted = predictor.distribution(latent);
    const Matrix observed = selectRows(mObserved, rows);
    mErrors(rows, Eigen::all) = mSums.add(rows, observed, predicted, mConfidence);
    mConfidences(rows, Eigen::all) = predicted.confidenceHolding(observed);
    if (mWet.size() > 0) mWet(rows, Eigen::all) = predicted.probabilityAbove(0) + 0 * observed;
    if (mMeans.size() == 0) return;
    mMeans(rows, Eigen::all) = predicted.mean();
    mDeviations(rows, Eigen::all) = predicted.sd();
  }

  Validation finish() {
    Validation result{.errors = std::move(mErrors),
                      .pooled = mSums.pooled(mSound),
                      .confidences = std::move(mConfidences),
                      .wetProbabilities = std::move(mWet),
                      .means = std::move(mMeans),
                      .deviations = std::move(mDeviations)};
    for (Index i = 0; i < mObserved.rows(); ++i) result.stations.push_back(mSums.of(i));
    return result;
  }

private:
  Indices mStations;
  Matrix mObserved;
  Indices mSound;
  double mConfidence;
  ScoreSums mSums;
  Matrix mErrors, mConfidences, mWet, mMeans, mDeviations;
};

// `known` is null, or what the fit has already predicted at the scorer's stations.
void holdOutInClosedForm(const std::shared_ptr<const Model> &model, const Folds &folds, const Refits &refits,
                         Scorer &scorer, Feedback &feedback, const Latent *known = nullptr) {
  const Predictor predictor(model, model->times, feedback);
  parallelChunks(
      std::ssize(scorer.stations()), std::clamp<Index>(60000 / model->times.size(), 16, kStationsPerTask),
      feedback, [&](Index first, Index size) {
        Indices rows(size);
        std::iota(rows.begin(), rows.end(), first);
        const Indices stations(scorer.stations().begin() + first, scorer.stations().begin() + first + size);
        const Targets targets = model->network->holdOut(stations, folds);
        Latent latent = known ? known->rows(rows)
                              : predictor.latent(targets, model->covariates.rows(stations), true, feedback);
        if (known) predictor.addLocalFactors(targets, latent);
        refits.apply(stations, latent);
        scorer.add(rows, predictor, latent);
      });
}

void holdOutAndRefit(const Fit &fit, const Matrix &values, const Folds &folds, Scorer &scorer,
                     Feedback &feedback) {
  const Problem &problem = *fit.problem;
  FitOptions options = problem.options;
  if (fit.along) options.distribution = DistributionKind::Direction;
  if (!fit.model->rain.isEmpty()) options.distribution = DistributionKind::Rain;
  const Sample &primary = problem.observations.primary;
  parallelFor(std::ranges::max(folds[0]) + 1, feedback, [&](Index fold) {
    Quiet quiet(feedback);
    Observations rest = withoutFold(problem, values, folds, fold);
    if (fit.along) rest.primary.errors *= 180 / std::numbers::pi;
    const Predictor predictor(fitModel(std::move(rest), options, quiet).model, primary.times, quiet);
    const Indices rows = indicesWhere(folds[0], [fold](Index label) { return label == fold; });
    const Covariates covariates = problem.observations.covariates.rows(rows);
    const Targets targets = predictor.locate(selectRows(primary.xy, rows), covariates);
    Latent latent = predictor.latent(targets, covariates, true, quiet);
    latent.addErrorsOf(rows, problem.errors);
    scorer.add(rows, predictor, latent);
  });
}

Refits refitsOf(const Fit &fit, const Indices &labels, const Feedback &feedback) {
  const Problem &problem = *fit.problem;
  Refits refits = labels == problem.leaveOneOut[0] ? problem.refits : problem.refit(labels, feedback);
  if (fit.along) refits.along = std::make_shared<Refits>(refitsOf(*fit.along, labels, feedback));
  return refits;
}

// `values` are the model's own, transformed.
Refits refillsOf(const Model &model, const Matrix &values, const Indices &labels, const Feedback &feedback) {
  const Network &network = *model.network;
  Refits refits;
  if (const auto filler =
          fillerFor(network.stations(), model.covariates, model.times, values, model.errors, feedback))
    refits.gaps = refillingCorrections(*filler, network, model.errors.stations, labels, feedback);
  return refits;
}

}  // namespace

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Folds folds = makeFolds(problem.network(), options.folds);
  const Matrix angles = fit.along ? observedDirections(fit) : Matrix();
  const Matrix &observed = fit.along ? angles : problem.observations.primary.values;
  Scorer scorer(observed, *fit.model, options);
  if (options.refit)
    holdOutAndRefit(fit, observed, folds, scorer, feedback);
  else if (!fit.along && folds[0] == problem.leaveOneOut[0])
    holdOutInClosedForm(fit.model, folds, problem.refits, scorer, feedback,
                        scorer.stations() == problem.judges ? fit.judged.get() : nullptr);
  else
    holdOutInClosedForm(fit.model, folds, refitsOf(fit, folds[0], feedback), scorer, feedback);
  return scorer.finish();
}

Validation crossValidate(const std::shared_ptr<const Model> &model, const Matrix &observed,
                         const ValidationOptions &options, Feedback &feedback) {
  requireCount(observed.rows(), model->network->stations().rows(),
               "The observed values need a row per station");
  requireCount(observed.cols(), model->times.size(), "The observed values need a column per time");
  Scorer scorer(observed, *model, options);
  const Folds folds = makeFolds(*model->network, options.folds);
  Refits refits;
  if (const DirectionModel &direction = model->direction; direction.isEmpty()) {
    refits = refillsOf(*model, model->transform.forward(observed), folds[0], feedback);
  } else {
    const auto [across, along] = componentsOf(observed, direction.heading);
    refits = refillsOf(*model, across, folds[0], feedback);
    refits.along = std::make_shared<Refits>(refillsOf(*direction.along, along, folds[0], feedback));
  }
  holdOutInClosedForm(model, folds, refits, scorer, feedback);
  return scorer.finish();
}

}  // namespace curvekrige
