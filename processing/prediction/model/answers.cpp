#include "processing/prediction/model/answers.h"

#include "curvekrige/core/progressonly.h"
#include "curvekrige/support/pooledpatches.h"
#include "curvekrige/support/trend.h"

namespace curvekrige {

Answers::Answers(const LayerModel &fitted, const PeriodPlan &plan, bool isSum, const Needs &needs,
                 Feedback &feedback)
    : mPredictor(fitted, plan.times, feedback), mHasAreas(needs.areas), mHasTrend(needs.trend) {
  const bool hasPeriods = plan.weights.size() > 0;
  if (hasPeriods)
    mPeriods.emplace(*fitted.model, plan.weights, !isSum, plan.isIntegral ? plan.times : Vector());
  if (hasPeriods && !fitted.model->varying.isEmpty()) {
    mUncalibrated.emplace(*mPeriods);
    mSums.emplace(plan.weights, !isSum, plan.isIntegral ? plan.times : Vector());
  }
  if (const Vector slope = slopeWeights(plan.periods.times(plan.whole)); needs.trend && slope.size() > 1)
    mSlope.emplace(*fitted.model, hasPeriods ? Vector(plan.weights(Eigen::all, plan.whole) * slope) : slope,
                   false);
  if (!mSlope && !(mPeriods && needs.errors)) return;

  const double half = needs.areas ? 0.5 : 1;
  const auto heldOut = [&](bool inGroups) {
    ProgressOnly quiet(feedback, inGroups ? half : 0, inGroups ? 1 : half);
    // After new observations, the model that has most of the slices speaks for all.
    const Indices &saved = mPredictor.savedSlices();
    const bool isSaved = 2 * std::ssize(saved) > plan.times.size();
    const LayerModel &used = isSaved ? *fitted.saved : fitted;
    const Vector times =
        isSaved ? plan.times.cwiseMax(plan.times[saved.front()]).cwiseMin(plan.times[saved.back()])
                : plan.times;
    HeldOutErrors found = HeldOutErrors::of(used.model, used.observed.values, times, {inGroups}, quiet);
    for (Index k = 0; k < found.errors.cols(); ++k)
      if (std::ranges::binary_search(saved, k) != isSaved) found.errors.col(k).setConstant(kNoData);
    return found;
  };
  const HeldOutErrors stations = heldOut(false);
  if (mSlope) mSlope->calibrate(stations);
  if (!mPeriods) return;
  if (const Index count = mPeriods->calibrate(stations); count > 0) {
    logInfo(feedback, tr("The periods' intervals are calibrated on the held-out errors of those same "
                         "periods, at %1 stations.")
                          .arg(count));
  } else {
    logWarning(feedback, tr("Too few stations can be held out to calibrate the periods' intervals. Their "
                            "slices' errors count as wholly "
                            "correlated, so they are likely too wide."));
  }
  if (needs.areas) mPeriods->calibrateAreas(heldOut(true));
}

Wanted Answers::ofSlices(Wanted wanted) const {
  // The mean of a transformed variable needs its variance.
  const bool isTransformed = mPredictor.engine().model().transform.kind != Transform::Kind::None;
  wanted.deviation = wanted.deviation || mSlope || (mPeriods && isTransformed);
  return wanted;
}

void Answers::expectPatches(const Wanted &wanted, const Feedback &feedback) {
  const Predictor &engine = mPredictor.engine();
  // The trace variance is a sum of squares over the slices.
  if (!mPeriods || wanted.traceVariance || !mPredictor.isEngineAlone() ||
      !PooledPatches::suits(engine.model())) {
    engine.patches().expect(ofSlices(wanted), feedback);
    return;
  }
  std::vector<PeriodSums> bounds;
  if (wanted.deviation || wanted.interval) bounds.push_back(mPeriods->sums());
  if (mSlope) bounds.push_back(mSlope->sums());
  mPooled = std::make_shared<PooledPatches>(engine, mPeriods->sums(), std::move(bounds), feedback);
}

void Answers::inRuns(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
                     const std::function<void(Index, const AtPlaces &)> &visit) const {
  const bool isBySlice = !mPeriods && !mHasTrend && mPredictor.isEngineAlone();
  if (!wanted.patch || !(mPooled || isBySlice)) {
    visit(0, at(xy, wanted, feedback));
    return;
  }
  const Covariates covariates = mPredictor.drift().at(xy, {}, false, feedback);
  if (mPeriods && mPooled) {
    PooledPatches::Totals totals = mPooled->at(xy, covariates, feedback);
    const Matrix none;
    const Vector slopeErrors =
        mSlope ? Vector(mSlope->ofTotals(0 * totals.bounds.back(), totals.bounds.back()).sd()) : Vector();
    visit(0, {mPeriods->ofTotals(std::move(totals.values),
                                 wanted.deviation || wanted.interval ? totals.bounds[0] : none),
              slopeErrors});
    return;
  }
  const Predictor &engine = mPredictor.engine();
  const Patch patch = engine.patches().at(engine.locate(xy, covariates), covariates, wanted, feedback);
  for (Index first = 0, slices = engine.slices().size(); first < slices; first += patch.slicesAtOnce()) {
    feedback.throwIfCancelled();
    visit(first, {patch.distribution(first, std::min(patch.slicesAtOnce(), slices - first)), {}});
  }
}

Answers::AtPlaces Answers::at(const Matrix &xy, const Wanted &wanted, const Feedback &feedback,
                              const Matrix &fields) const {
  const bool withErrors = wanted.deviation || wanted.interval;
  std::vector<StandIn> standIns;
  const Distribution bySlice = mPredictor.predict(xy, ofSlices(wanted), feedback, fields, &standIns);
  const Vector slopeErrors = mSlope ? Vector(mSlope->ofPlaces(bySlice, true).sd()) : Vector();
  if (!mPeriods) return {bySlice, slopeErrors};
  const Cover cover = coverOf(mPredictor.engine().slices(), mPredictor.bottomAt(xy));
  if (standIns.empty() || !withErrors) return {mPeriods->ofPlaces(bySlice, withErrors, cover), slopeErrors};
  std::vector<PeriodPart> parts;
  parts.reserve(standIns.size());
  for (const StandIn &standIn : standIns)
    parts.push_back(partOf(standIn, standIn.where.cast<double>(), feedback));
  return {ofMixedPeriods(*mPeriods, mSums.value(), std::move(parts), bySlice, false, cover), slopeErrors};
}

Answers::OverArea Answers::overArea(const std::function<AreaNodes(const DriftSampler *)> &nodesOf,
                                    const Feedback &feedback) const {
  std::vector<StandIn> standIns;
  const AreaMean mean = mPredictor.overArea(nodesOf, feedback, &standIns);
  if (!mPeriods) return {mean.distribution, mean.share};
  if (mean.standInShares.empty()) return {mPeriods->ofAreas(mean.distribution, mean.cover), mean.share};
  std::vector<PeriodPart> parts;
  parts.reserve(standIns.size());
  for (size_t k = 0; k < standIns.size(); ++k)
    parts.push_back(partOf(standIns[k], mean.standInShares[k], feedback));
  return {ofMixedPeriods(*mPeriods, mSums.value(), std::move(parts), mean.distribution, true, mean.cover),
          mean.share};
}

PeriodPart Answers::partOf(const StandIn &standIn, Matrix shares, const Feedback &feedback) const {
  const auto calibrated = [&] {
    const SeriesHoles &holes = mPredictor.holes();
    Quiet quiet(feedback);
    const auto heldOut = [&](bool inGroups) {
      return HeldOutErrors::of(holes.modelOf(standIn), holes.observed(), standIn.predictor->slices(),
                               {inGroups}, quiet);
    };
    Periods periods = mUncalibrated.value();
    periods.calibrate(heldOut(false));
    if (mHasAreas) periods.calibrateAreas(heldOut(true));
    return periods;
  };
  return {&mOfStandIns.at(standIn.predictor, calibrated), std::move(shares)};
}

}  // namespace curvekrige
