#include "curvekrige/prediction/distribution.h"

#include "curvekrige/laws/law.h"

namespace curvekrige {
namespace {

double checkedConfidence(double confidence) {
  if (!(confidence > 0 && confidence < 1))
    throw InputError("CONFIDENCE must lie between 0 and 1, such as 0.9.");
  return confidence;
}

}  // namespace

Distribution::Distribution(const Model &model, Matrix centres, Matrix deviations, Vector traceVariance)
    : Distribution(model, std::make_shared<NormalLaw>(model, std::move(centres), std::move(deviations)),
                   std::move(traceVariance)) {}

Distribution::Distribution(const Model &model, std::shared_ptr<const Law> law, Vector traceVariance)
    : mModel(&model), mLaw(std::move(law)), mTraceVariance(std::move(traceVariance)) {}

Distribution Distribution::ofAggregate(const Model &model, std::shared_ptr<const Law> law,
                                       Vector traceVariance, const Transform &bounds) {
  Distribution result(model, std::move(law), std::move(traceVariance));
  result.mIsAggregate = true;
  result.mMinimum = bounds.minimum;
  result.mMaximum = bounds.maximum;
  return result;
}

Matrix Distribution::bounded(Matrix values, Index *count) const {
  const Index met = Transform{.minimum = mMinimum, .maximum = mMaximum}.backward(values);
  if (count) *count = met;
  return values;
}

Matrix Distribution::values(Index *count) const {
  return bounded(mIsAggregate || mModel->estimate == Estimate::Mean ? mLaw->mean() : mLaw->median(), count);
}

const Matrix *Distribution::heldValues() const {
  const bool isBounded = mMinimum > -kInfinity || mMaximum < kInfinity;
  return mModel->estimate == Estimate::Mean && !isBounded ? mLaw->heldMean() : nullptr;
}

Matrix Distribution::mean() const { return bounded(mLaw->mean()); }
Matrix Distribution::unfadedMean() const { return bounded(mLaw->unfadedMean()); }
Matrix Distribution::sd() const { return mLaw->sd(); }
Matrix Distribution::lower(double confidence) const {
  return quantile((1 - checkedConfidence(confidence)) / 2);
}
Matrix Distribution::upper(double confidence) const {
  return quantile((1 + checkedConfidence(confidence)) / 2);
}
Matrix Distribution::atScores(const ConstMatrixRef &scores) const { return bounded(mLaw->atScores(scores)); }
Matrix Distribution::standardised(const Matrix &observed) const { return mLaw->standardised(observed); }

LatentCurves Distribution::latent(Index first, Index count) const {
  LatentCurves curves = mLaw->latent(first, count);
  curves.link.minimum = std::max(curves.link.minimum, static_cast<float>(mMinimum));
  curves.link.maximum = std::min(curves.link.maximum, static_cast<float>(mMaximum));
  return curves;
}

Matrix Distribution::quantile(double probability) const {
  if (!(probability > 0 && probability < 1))
    throw InputError("QUANTILES must lie strictly between 0 and 1, such as 0.05,0.5,0.95.");
  return bounded(probability == 0.5 ? mLaw->median() : mLaw->quantile(probability));
}

Matrix Distribution::probabilityAbove(double threshold) const {
  return mLaw->probabilityAbove(threshold >= mMaximum  ? kInfinity
                                : threshold < mMinimum ? -kInfinity
                                                       : threshold);
}

Matrix Distribution::difference(const Matrix &a, const Matrix &b) const {
  return isCircular() ? angleBetween(a, b) : a - b;
}

Matrix Distribution::confidenceHolding(const Matrix &observed) const {
  return (difference(quantile(0.5), observed).array().abs() <= 1e-9 * observed.array().abs())
      .select(0, mLaw->confidenceHolding(observed));
}

}  // namespace curvekrige
