#include "curvekrige/curves/filling/filler.h"

#include "curvekrige/core/linalg.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/curves/filling/learning.h"
#include "curvekrige/curves/filling/support.h"

namespace curvekrige {
namespace {

constexpr int kSweeps = 7;               // each removes over half of what is left to gain
constexpr Index kValuesRanked = 200000;  // bounds the cost

/// Whether the values pile up against the lowest, as rain does against zero. The shares are round choices.
bool pilesUp(const std::vector<double> &values, double lowest) {
  const double low = quantile(values, 0.1), middle = quantile(values, 0.5), high = quantile(values, 0.9);
  const Index ties = std::ranges::count(values, lowest);
  return (ties >= 10 && 20 * ties > std::ssize(values)) ||
         (high - middle > 1.5 * (middle - low) && low - lowest < middle - low);
}

Vector errorsOr(const Vector &errors, Index count) {
  return errors.size() > 0 ? Vector(errors.array().isFinite().select(errors, 0)) : Vector::Zero(count);
}

}  // namespace

GapFiller::GapFiller(const Points &stations, const Vector &times, const Matrix &values, const Vector &errors,
                     const Matrix &covariates, const Feedback &feedback, FillErrors *fillErrors)
    : mFilled(values), mLayout(stations, errorsOr(errors, stations.rows()), covariates, feedback) {
  const auto missing = values.array().isNaN();
  const auto count = static_cast<double>((!missing).count());
  mCentre = missing.select(0, values).sum() / count;
  mScale = std::sqrt(missing.select(0, values.array() - mCentre).square().sum() / count);
  const bool isConstant = !(mScale > 1e-13 * std::abs(mCentre));
  if (isConstant) mScale = std::max(1e-9 * std::abs(mCentre), 1e-100);
  mLayout.errors = isConstant ? Vector::Zero(stations.rows()) : Vector(mLayout.errors / (mScale * mScale));
  mObserved = (transposed(values).array() - mCentre) / mScale;

  std::vector<double> known;
  for (Index k = 0, stride = (values.size() / kValuesRanked) | 1; k < values.size(); k += stride)
    if (!std::isnan(values(k))) known.push_back(values(k));
  if (const double lowest = missing.select(kInfinity, values).minCoeff(); pilesUp(known, lowest))
    mLowest = lowest;
  for (double &value : known) value = -value;
  if (const double highest = missing.select(-kInfinity, values).maxCoeff(); pilesUp(known, -highest))
    mHighest = highest;
  mModel.times = times;
  mModel.lowest = (mLowest - mCentre) / mScale;
  mModel.highest = (mHighest - mCentre) / mScale;

  fitFillModel(mLayout, mObserved, mModel, feedback);
  const Filling filling = run(mModel, mObserved, feedback);
  const std::vector<WithheldValue> withheld =
      fillErrors || std::isfinite(mLowest) ? trials(feedback) : std::vector<WithheldValue>();
  if (std::isfinite(mLowest)) mGain = gainAbove(mModel.lowest, withheld);
  mFilled = valuesOf(filling);
  if (!fillErrors) return;
  const Vector factors = fitVarianceFactors(withheld) * mScale * mScale;
  const Filling::Variances variances = filling.variances();
  fillErrors->own = factors[0] * transposed(variances.own);
  fillErrors->shared = factors[1] * transposed(variances.shared);
  fillErrors->unsupported = widenThinSlices(times, values, fillErrors->own, fillErrors->shared);
}

Filling GapFiller::run(const FillModel &model, Matrix observed, const Feedback &feedback) const {
  Filling filling(mLayout, model, std::move(observed), feedback);
  filling.start();
  filling.sweep(kSweeps);
  return filling;
}

Matrix GapFiller::valuesOf(const Filling &filling) const {
  const Matrix filled = transposed(filling.values()).unaryExpr([&](double value) {
    if (mGain != 1) value = mModel.lowest + mGain * (value - mModel.lowest);
    return std::clamp(value * mScale + mCentre, mLowest, mHighest);
  });
  return transposed(mObserved).array().isNaN().select(filled, mFilled);
}

Matrix GapFiller::fillWithout(const Indices &stations, const Feedback &feedback) const {
  Matrix observed = mObserved;
  for (const Index i : stations) observed.col(i).setConstant(kNoData);
  return valuesOf(run(mModel, std::move(observed), feedback));
}

std::vector<WithheldValue> GapFiller::trials(const Feedback &feedback) const {
  const Withholding withholding(mLayout.stations, mObserved);
  std::vector<WithheldValue> withheld;
  for (Index trial = 0; trial < withholding.trials(); ++trial) {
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
