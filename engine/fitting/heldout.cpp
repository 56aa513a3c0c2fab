#include "curvekrige/fitting/heldout.h"

#include <numeric>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/fill.h"
#include "curvekrige/fitting/withoutfold.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/cellfolds.h"
#include "curvekrige/validation/refilling.h"

namespace curvekrige {
namespace {

constexpr SampleSize kStationsPerTask{60000, 16, 1000};  // which changes no result

template <typename Part>
std::shared_ptr<const Part> borrowed(const Part &part) {
  return {std::shared_ptr<const Part>(), &part};
}

Indices stationsToScore(const Network &network, const ValidationOptions &options) {
  return options.stations.empty() || options.refit ? allIndices(network.stations().rows()) : options.stations;
}

std::shared_ptr<const Refits> refitsOfFit(const Fit &fit, const Indices &labels, const Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const bool areKnown = labels == problem.leaveOneOut[0];
  if (areKnown && !fit.along) return borrowed(problem.refits);
  const auto refits = std::make_shared<Refits>(
      areKnown ? problem.refits : HeldOutPredictor::refitsOf(problem, labels, feedback));
  if (fit.along) refits->along = refitsOfFit(*fit.along, labels, feedback);
  return refits;
}

// `values` are the model's own, transformed.
std::shared_ptr<Refits> refillsOf(const Model &model, Matrix values, const Indices &labels,
                                  const Budget &budget, const Feedback &feedback) {
  const auto refits = std::make_shared<Refits>();
  const auto filler = fillerFor(screenedBy(model, std::move(values), budget), model.times, budget, feedback);
  if (filler)
    refits->gaps = refillingCorrections(*filler, *model.network, model.errors.stations, labels, feedback);
  return refits;
}

}  // namespace

HeldOutPredictor::HeldOutPredictor(std::shared_ptr<const Network> network, Indices stations, Folds folds)
    : mNetwork(std::move(network)),
      mStations(std::move(stations)),
      mFolds(std::make_shared<Folds>(std::move(folds))) {}

HeldOutPredictor::HeldOutPredictor(const Problem &problem)
    : mNetwork(problem.baseModel().network),
      mStations(problem.validationStations()),
      mFolds(borrowed(problem.leaveOneOut)),
      mRefits(borrowed(problem.refits)),
      mBudget(&problem.budget()) {}

HeldOutPredictor::HeldOutPredictor(const Problem &problem, Folds folds, const Feedback &feedback)
    : HeldOutPredictor(problem.baseModel().network, problem.validationStations(), std::move(folds)) {
  mBudget = &problem.budget();
  mRefits = std::make_shared<Refits>(refitsOf(problem, this->folds()[0], feedback));
}

HeldOutPredictor::HeldOutPredictor(const Fit &fit, const ValidationOptions &options, const Feedback &feedback)
    : HeldOutPredictor(fit.model->network, stationsToScore(*fit.model->network, options),
                       makeFolds(*fit.model->network, options.folds, fit.model->space)) {
  const Problem &problem = *fit.problem;
  mBudget = &problem.budget();
  mCovariates = options.covariates;
  if (options.refit) {
    mRefittedFully = &fit;
    return;
  }
  mRefits = refitsOfFit(fit, folds()[0], feedback);
  if (!fit.along && !mCovariates && folds() == problem.leaveOneOut &&
      mStations == problem.validationStations())
    mKnown = fit.judged.get();
}

HeldOutPredictor::HeldOutPredictor(const Model &model, const Matrix &observed,
                                   const ValidationOptions &options, const Feedback &feedback)
    : HeldOutPredictor(model.network, stationsToScore(*model.network, options),
                       makeFolds(*model.network, options.folds, model.space)) {
  mCovariates = options.covariates;
  requireCount(observed.rows(), mNetwork->stations().rows(), "The observed values need a row per station");
  requireCount(observed.cols(), model.times.size(), "The observed values need a column per time");
  if (model.direction.isEmpty()) {
    mRefits = refillsOf(model, model.transform.forward(observed), folds()[0], *mBudget, feedback);
    return;
  }
  auto [across, along] = componentsOf(observed, model.direction.heading);
  const auto refits = refillsOf(model, std::move(across), folds()[0], *mBudget, feedback);
  refits->along = refillsOf(*model.direction.along, std::move(along), folds()[0], *mBudget, feedback);
  mRefits = refits;
}

void HeldOutPredictor::chooseFolds(Problem &problem) {
  const Matrix &observed = problem.observations.primary.values;
  const Indices sound = problem.errors.soundStations(observed.rows());
  const Index count = problem.budget().validationStations.forItemsOf(observed.cols());
  for (const Index k : sampleIndices(std::ssize(sound), count)) problem.judges.push_back(sound[k]);
  problem.leaveOneOut = foldsForChoices(problem.network(), problem.observations.space);
  problem.scored = selectRows(problem.errors.scorable(observed), problem.validationStations());
  problem.scoreWeights = problem.weightsInScores();
}

void HeldOutPredictor::refitWithoutFolds(Problem &problem, const Feedback &feedback) {
  problem.refits = refitsOf(problem, problem.leaveOneOut[0], feedback);
}

Refits HeldOutPredictor::refitsOf(const Problem &problem, const Indices &labels, const Feedback &feedback) {
  Refits refits = problem.regression.refit(problem.baseModel(), labels, feedback);
  if (problem.filler)
    refits.gaps =
        refillingCorrections(*problem.filler, problem.network(), problem.errors.stations, labels, feedback);
  return refits;
}

Latent HeldOutPredictor::predict(std::shared_ptr<const Model> model, const Feedback &feedback,
                                 Latent *beforeRefits) const {
  const Vector &times = model->times;
  const Covariates covariates = model->covariates.rows(mStations);
  Latent latent =
      Predictor(std::move(model), times, feedback, *mBudget).latent(targets(), covariates, true, feedback);
  if (beforeRefits) *beforeRefits = latent;
  mRefits->apply(mStations, latent);
  return latent;
}

Latent HeldOutPredictor::predictAt(std::shared_ptr<const Model> model, const Indices &times,
                                   const Feedback &feedback) const {
  if (std::ssize(times) == model->times.size()) return predict(std::move(model), feedback);
  const Vector slices = model->times(times);
  const Covariates covariates = covariatesAt(model->covariates, times).rows(mStations);
  Latent latent =
      Predictor(std::move(model), slices, feedback, *mBudget).latent(targets(), covariates, true, feedback);
  Refits some{mRefits->groupOf};
  for (const Matrix &change : mRefits->surface) some.surface.push_back(selectColumns(change, times));
  for (const Matrix &change : mRefits->varying) some.varying.push_back(selectColumns(change, times));
  if (mRefits->gaps.size() > 0) some.gaps = selectColumns(mRefits->gaps, times);
  some.apply(mStations, latent);
  return latent;
}

void HeldOutPredictor::predictInParts(const std::shared_ptr<const Model> &model, const Visit &visit,
                                      Feedback &feedback) const {
  if (mRefittedFully) {
    refitFullyInEachFold(visit, feedback);
    return;
  }
  const Predictor predictor(model, model->times, feedback, *mBudget);
  const Index perTask = kStationsPerTask.forItemsOf(model->times.size());
  parallelChunks(std::ssize(mStations), perTask, feedback, [&](Index first, Index size) {
    Indices rows(size);
    std::iota(rows.begin(), rows.end(), first);
    const Indices stations(mStations.begin() + first, mStations.begin() + first + size);
    const Targets some = mNetwork->holdOut(stations, folds());
    Latent latent =
        mKnown ? mKnown->rows(rows)
               : predictor.latent(some, (mCovariates ? *mCovariates : model->covariates).rows(stations), true,
                                  feedback);
    if (mKnown) predictor.addLocalFactors(some, latent);
    mRefits->apply(stations, latent);
    visit(rows, predictor.distribution(std::move(latent)));
  });
}

void HeldOutPredictor::refitFullyInEachFold(const Visit &visit, Feedback &feedback) const {
  const Fit &fit = *mRefittedFully;
  const Problem &problem = *fit.problem;
  FitOptions options = problem.options;
  if (!fit.model->rain.isEmpty()) options.distribution = DistributionKind::Rain;
  const Sample primary = observedSample(fit);
  parallelFor(std::ranges::max(folds()[0]) + 1, feedback, [&](Index fold) {
    Quiet quiet(feedback);
    Observations rest = withoutFold(problem, primary, problem.observations.covariates, folds(), fold);
    const Predictor predictor(fitModel(std::move(rest), options, quiet).model, primary.times, quiet,
                              *mBudget);
    const Indices rows = stationsInFold(folds()[0], fold);
    const Covariates covariates = (mCovariates ? *mCovariates : problem.observations.covariates).rows(rows);
    const Targets some = predictor.locate(selectRows(primary.xy, rows), covariates);
    Latent latent = predictor.latent(some, covariates, true, quiet);
    latent.addErrorsOf(rows, problem.errors);
    visit(rows, predictor.distribution(std::move(latent)));
  });
}

bool isValidatedUnasked(const Problem &problem) {
  return problem.residuals.rows() <= problem.budget().stationsValidatedUnasked;
}

Indices stationsValidatedUnasked(const Problem &problem) {
  const Indices &sample = problem.validationStations();
  const bool isLarge = problem.residuals.size() > problem.budget().valuesValidatedUnasked;
  return isLarge && std::ssize(sample) < problem.residuals.rows() ? sample : Indices();
}

}  // namespace curvekrige
