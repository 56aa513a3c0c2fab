#include "curvekrige/fitting/heldout.h"

#include <numeric>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/fill.h"
#include "curvekrige/fitting/withoutfold.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/cellfolds.h"
#include "curvekrige/validation/refilling.h"
#include "curvekrige/validation/sometimes.h"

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

Index sampledTimeCount(const Problem &problem) {
  const Index count = problem.times().size(),
              enough = problem.budget().recordTimes.forItemsOf(
                  std::max<Index>(1, std::ssize(problem.validationStations())));
  return 2 * enough <= count ? enough : count;
}

bool refillsOnDemand(const Problem &problem) {
  return isSampled(problem) && problem.filler && problem.filler->pilot();
}

Refits wholeRefits(const Problem &problem, const Indices &labels, const Feedback &feedback) {
  return labels == problem.leaveOneOut[0] && !refillsOnDemand(problem)
             ? problem.refits
             : HeldOutPredictor::refitsOf(problem, labels, feedback);
}

// Whether modelAt() can stand for it.
bool hasSeparateTimes(const Model &model) {
  return model.rain.isEmpty() && model.direction.isEmpty() && model.monotony == Monotony::None;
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

HeldOutPredictor::HeldOutPredictor(const Problem &problem, const Feedback &feedback)
    : mNetwork(problem.baseModel().network),
      mStations(problem.validationStations()),
      mFolds(borrowed(problem.leaveOneOut)),
      mBudget(&problem.budget()) {
  refit(problem, feedback);
}

HeldOutPredictor::HeldOutPredictor(const Problem &problem, Folds folds, const Feedback &feedback)
    : HeldOutPredictor(problem.baseModel().network, problem.validationStations(), std::move(folds)) {
  mBudget = &problem.budget();
  refit(problem, feedback);
}

void HeldOutPredictor::refit(const Problem &problem, const Feedback &feedback) {
  const Indices &labels = folds()[0];
  if (refillsOnDemand(problem))
    mRefilling = std::make_shared<Refilling>(*problem.filler, problem.network(), problem.errors.stations,
                                             labels, feedback);
  if (labels == problem.leaveOneOut[0])
    mRefits = borrowed(problem.refits);
  else
    mRefits =
        std::make_shared<Refits>(mRefilling ? problem.regression.refit(problem.baseModel(), labels, feedback)
                                            : refitsOf(problem, labels, feedback));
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
  if (fit.along) {
    const auto refits = std::make_shared<Refits>(wholeRefits(problem, folds()[0], feedback));
    refits->along = std::make_shared<Refits>(wholeRefits(*fit.along->problem, folds()[0], feedback));
    mRefits = refits;
    return;
  }
  refit(problem, feedback);
  if (!mCovariates && folds() == problem.leaveOneOut && mStations == problem.validationStations())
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
  if (!isSampled(problem)) problem.scored = scoredValues(problem);
  problem.scoreWeights = problem.weightsInScores();
}

void HeldOutPredictor::refitWithoutFolds(Problem &problem, const Feedback &feedback) {
  const Indices &labels = problem.leaveOneOut[0];
  problem.refits = refillsOnDemand(problem) ? problem.regression.refit(problem.baseModel(), labels, feedback)
                                            : refitsOf(problem, labels, feedback);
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
  const auto refits = sharedRefitsAt(allIndices(times.size()), true, feedback);
  const Covariates covariates = model->covariates.rows(mStations);
  Latent latent =
      Predictor(std::move(model), times, feedback, *mBudget).latent(targets(), covariates, true, feedback);
  if (beforeRefits) *beforeRefits = latent;
  refits->apply(mStations, latent);
  return latent;
}

Latent HeldOutPredictor::predictAt(std::shared_ptr<const Model> model, const Indices &times,
                                   const Feedback &feedback) const {
  if (std::ssize(times) == model->times.size()) return predict(std::move(model), feedback);
  return predictAt(std::move(model), times, refitsAt(times, feedback), feedback);
}

Refits HeldOutPredictor::refitsAt(const Indices &times, const Feedback &feedback) const {
  Refits some{mRefits->groupOf};
  for (const Matrix &change : mRefits->surface) some.surface.push_back(selectColumns(change, times));
  for (const Matrix &change : mRefits->varying) some.varying.push_back(selectColumns(change, times));
  if (mRefits->gaps.size() > 0) some.gaps = selectColumns(mRefits->gaps, times);
  if (!mRefilling) return some;
  some.gaps.setZero(mNetwork->stations().rows(), std::ssize(times));
  some.gaps(mStations, Eigen::all) = mRefilling->at(mStations, times, feedback);
  return some;
}

std::shared_ptr<const Refits> HeldOutPredictor::sharedRefitsAt(const Indices &times, bool areAll,
                                                               const Feedback &feedback) const {
  return areAll && !mRefilling ? mRefits : std::make_shared<Refits>(refitsAt(times, feedback));
}

Latent HeldOutPredictor::predictAt(std::shared_ptr<const Model> model, const Indices &times,
                                   const Refits &refits, const Feedback &feedback) const {
  const Vector slices = model->times(times);
  const Covariates covariates = covariatesAt(model->covariates, times).rows(mStations);
  Latent latent =
      Predictor(std::move(model), slices, feedback, *mBudget).latent(targets(), covariates, true, feedback);
  refits.apply(mStations, latent);
  return latent;
}

void HeldOutPredictor::predictInParts(const std::shared_ptr<const Model> &model, const Visit &visit,
                                      Feedback &feedback) const {
  predictInParts(model, allIndices(model->times.size()), visit, feedback);
}

void HeldOutPredictor::predictInParts(std::shared_ptr<const Model> model, const Indices &times,
                                      const Visit &visit, Feedback &feedback) const {
  if (mRefittedFully) {
    refitFullyInEachFold(visit, feedback);
    return;
  }
  const bool areAll = std::ssize(times) == model->times.size();
  const Latent *known = areAll ? mKnown : nullptr;
  const auto refits = sharedRefitsAt(times, areAll, feedback);
  const Covariates &whole = mCovariates ? *mCovariates : model->covariates;
  const Covariates cut = areAll ? Covariates() : covariatesAt(whole, times),
                   &covariates = areAll ? whole : cut;
  const Vector slices = model->times(times);
  if (!areAll && hasSeparateTimes(*model)) model = std::make_shared<Model>(modelAt(*model, times));
  const Predictor predictor(model, slices, feedback, *mBudget);
  const Index perTask = kStationsPerTask.forItemsOf(slices.size());
  parallelChunks(std::ssize(mStations), perTask, feedback, [&](Index first, Index size) {
    Indices rows(size);
    std::iota(rows.begin(), rows.end(), first);
    const Indices stations(mStations.begin() + first, mStations.begin() + first + size);
    const Targets some = mNetwork->holdOut(stations, folds());
    Latent latent =
        known ? known->rows(rows) : predictor.latent(some, covariates.rows(stations), true, feedback);
    if (known) predictor.addLocalFactors(some, latent);
    refits->apply(stations, latent);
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

Indices sampledTimes(const Problem &problem) {
  return sampleIndices(problem.times().size(), sampledTimeCount(problem));
}

bool isSampled(const Problem &problem) { return sampledTimeCount(problem) < problem.times().size(); }

Matrix scoredAt(const Problem &problem, const Indices &times) {
  return scorableAt(problem.errors, problem.observations.primary.values, problem.validationStations(), times);
}

Matrix scoredValues(const Problem &problem) { return scoredAt(problem, allIndices(problem.times().size())); }

Matrix trustedValues(const Problem &problem) {
  Matrix values = problem.observedResiduals();
  values = values.array().isNaN().select(kNoData, problem.observations.primary.values);
  return values;
}

bool isValidatedUnasked(const Problem &problem) {
  return problem.residuals.rows() <= problem.budget().stationsValidatedUnasked;
}

Indices stationsValidatedUnasked(const Problem &problem) {
  const Indices &sample = problem.validationStations();
  const bool isLarge = problem.residuals.size() > problem.budget().valuesValidatedUnasked;
  return isLarge && std::ssize(sample) < problem.residuals.rows() ? sample : Indices();
}

Indices timesValidatedUnasked(const Fit &fit) {
  constexpr double kTolerance = 0.02;  // of the mean square, and so half that of the RMSE
  const Vector &squares = fit.squaredErrors;
  const Index count = fit.problem->times().size(), wanted = sampledTimeCount(*fit.problem);
  if (fit.along || wanted == count || squares.size() != count) return allIndices(count);
  Indices ranked = allIndices(count), sample(wanted);
  std::ranges::stable_sort(ranked, {}, [&](Index t) { return squares[t]; });
  for (Index k = 0; k < wanted; ++k) sample[k] = ranked[(2 * k + 1) * count / (2 * wanted)];
  std::ranges::sort(sample);
  return std::abs(squares(sample).mean() - squares.mean()) <= kTolerance * squares.mean() ? sample
                                                                                          : allIndices(count);
}

}  // namespace curvekrige
