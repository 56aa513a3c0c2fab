#include "curvekrige/filling/filler.h"

#include "curvekrige/core/longrecord.h"
#include "curvekrige/core/shortcuts.h"
#include "curvekrige/filling/learning.h"
#include "curvekrige/filling/support.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr int kSweeps = 7;  // each removes over half of what is left to gain

Vector errorsOr(const Vector &errors, Index count) {
  return errors.size() > 0 ? Vector(errors.array().isFinite().select(errors, 0)) : Vector::Zero(count);
}

}  // namespace

GapFiller::GapFiller(const Points &stations, const Vector &times, const Matrix &values, const Vector &errors,
                     const Matrix &covariates, const ValueBounds &bounds, const Feedback &feedback,
                     const Budget &budget, FillErrors *fillErrors)
    : mFilled(values),
      mLowest(bounds.lowest),
      mHighest(bounds.highest),
      mLayout(stations, errorsOr(errors, stations.rows()), covariates, feedback, budget) {
  const auto missing = values.array().isNaN();
  const auto count = static_cast<double>((!missing).count());
  mCentre = missing.select(0, values).sum() / count;
  mScale = std::sqrt(missing.select(0, values.array() - mCentre).square().sum() / count);
  const bool isConstant = !(mScale > 1e-13 * std::abs(mCentre));
  if (isConstant) mScale = std::max(1e-9 * std::abs(mCentre), 1e-100);
  mLayout.errors = isConstant ? Vector::Zero(stations.rows()) : Vector(mLayout.errors / (mScale * mScale));
  mObserved = (transposed(values).array() - mCentre) / mScale;

  mModel.times = times;
  mModel.budget = &budget;
  mModel.lowest = (mLowest - mCentre) / mScale;
  mModel.highest = (mHighest - mCentre) / mScale;

  if (const auto seen = static_cast<Index>(count); budget.isLongRecord(times.size(), seen))
    mPilot.reset(new GapFiller(*this, runsOfTimes(times.size(), budget.pilotValues * times.size() / seen)));
  GapFiller &learner = mPilot ? *mPilot : *this;
  fitFillModel(mLayout, learner.mObserved, learner.mModel, feedback);
  const std::vector<WithheldValue> withheld =
      fillErrors || std::isfinite(mLowest) ? learner.trials(feedback) : std::vector<WithheldValue>();
  if (std::isfinite(mLowest)) learner.mGain = mGain = gainAbove(mModel.lowest, withheld);
  if (mPilot) {
    mPilot->mFilled = mPilot->valuesOf(run(mPilot->mModel, mPilot->mObserved, feedback));
    mModel = mPilot->mModel;
    mModel.times = times;
  }
  const Filling filling =
      mPilot ? fillWhileLearning(mLayout, mObserved, mModel, feedback) : run(mModel, mObserved, feedback);
  mFilled = valuesOf(filling);
  if (!fillErrors) return;
  const Vector factors = fitVarianceFactors(withheld) * mScale * mScale;
  Filling::Variances variances = filling.variances();
  fillErrors->own = transposed(std::exchange(variances.own, {}));
  fillErrors->shared = transposed(std::exchange(variances.shared, {}));
  fillErrors->own *= factors[0];
  fillErrors->shared *= factors[1];
  fillErrors->unsupported = widenThinSlices(times, values, fillErrors->own, fillErrors->shared, budget);
  if (!mPilot) return;
  keepFewDigits(fillErrors->own);
  keepFewDigits(fillErrors->shared);
}

GapFiller::GapFiller(const GapFiller &whole, const Indices &times)
    : mFilled(selectColumns(whole.mFilled, times)),
      mCentre(whole.mCentre),
      mScale(whole.mScale),
      mLowest(whole.mLowest),
      mHighest(whole.mHighest),
      mLayout(whole.mLayout),
      mObserved(selectRows(whole.mObserved, times)),
      mModel(whole.mModel) {
  mModel.times = selectRows(whole.mModel.times, times);
}

Filling GapFiller::run(const FillModel &model, Matrix observed, const Feedback &feedback) const {
  Filling filling(mLayout, model, std::move(observed), feedback);
  filling.start();
  filling.sweep(kSweeps);
  return filling;
}

Matrix GapFiller::valuesOf(const Filling &filling) const {
  const Matrix found = filling.values();
  Matrix filled = mFilled;
  for (Index i = 0; i < filled.rows(); ++i) {
    for (Index t = 0; t < filled.cols(); ++t) {
      if (!std::isnan(mObserved(t, i))) continue;
      const double value = mGain != 1 ? mModel.lowest + mGain * (found(t, i) - mModel.lowest) : found(t, i);
      filled(i, t) = std::clamp(value * mScale + mCentre, mLowest, mHighest);
    }
  }
  return filled;
}

Matrix GapFiller::fillWithout(const Indices &stations, const Feedback &feedback) const {
  Matrix observed = mObserved;
  for (const Index i : stations) observed.col(i).setConstant(kNoData);
  return valuesOf(run(mModel, std::move(observed), feedback));
}

std::vector<WithheldValue> GapFiller::trials(const Feedback &feedback) const {
  const Withholding withholding(mLayout.stations, mObserved);
  std::vector<WithheldValue> withheld;
  for (Index trial = 0; trial < withholding.trials(budget().withheldStations); ++trial) {
    const Matrix kept = withholding.kept(trial);
    // The shapes must not have seen what is withheld.
    FillModel model = mModel;
    refitDepartures(mLayout, kept, model, feedback);
    const Filling filling = run(model, kept, feedback);
    const Matrix errors = filling.values() - mObserved;
    const Filling::Variances variances = filling.variances();
    for (Index t = 0; t < kept.rows(); ++t) {
      for (Index i = 0; i < kept.cols(); ++i)
        if (std::isnan(kept(t, i)) && !std::isnan(errors(t, i)))
          withheld.push_back({errors(t, i), variances.own(t, i), variances.shared(t, i), mObserved(t, i)});
    }
  }
  return withheld;
}

}  // namespace curvekrige
