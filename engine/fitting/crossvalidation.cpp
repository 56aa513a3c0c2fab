#include "curvekrige/fitting/crossvalidation.h"

#include "curvekrige/core/require.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/sometimes.h"

namespace curvekrige {
namespace {

// Gathers the scores of held-out stations. Calls for different rows may run at once.
class Scorer {
public:
  Scorer(const Matrix &observed, const Indices &stations, const Indices &times, const Model &model,
         const ValidationOptions &options)
      : mObserved(scorableAt(model.errors, observed, stations, times)),
        mConfidence(options.confidence),
        mStretch(options.refit ? 1 : std::sqrt(model.calibration.allowance)),
        mSums(mObserved.rows()),
        mErrors(mObserved.rows(), mObserved.cols()),
        mConfidences(mObserved.rows(), mObserved.cols()),
        mWet(model.rain.isEmpty() ? 0 : mObserved.rows(), mObserved.cols()),
        mMeans(options.keepsMoments ? mObserved.rows() : 0, mObserved.cols()),
        mDeviations(mMeans.rows(), mMeans.cols()) {
    for (Index k = 0; k < std::ssize(stations); ++k)
      if (!model.errors.isFaulty(stations[k])) mSound.push_back(k);
    for (const Index t : options.unscoredTimes) {
      if (t < 0 || t >= observed.cols()) throw InputError("The unscored times must be among the model's.");
      if (const Index place = placeAmong(times, t); place >= 0) mObserved.col(place).setConstant(kNoData);
    }
  }

  void add(const Indices &rows, const Distribution &predicted) {
    const Matrix observed = selectRows(mObserved, rows);
    mErrors(rows, Eigen::all) = mSums.add(rows, observed, predicted, mConfidence);
    mConfidences(rows, Eigen::all) = predicted.confidenceHolding(observed);
    if (mWet.size() > 0) mWet(rows, Eigen::all) = predicted.probabilityAbove(0) + 0 * observed;
    if (mMeans.size() == 0) return;
    mMeans(rows, Eigen::all) = predicted.mean();
    mDeviations(rows, Eigen::all) = predicted.sd();
  }

  Validation finish() {
    mErrors *= mStretch;
    mDeviations *= mStretch;
    Validation result{.errors = std::move(mErrors),
                      .pooled = stretched(mSums.pooled(mSound)),
                      .confidences = std::move(mConfidences),
                      .wetProbabilities = std::move(mWet),
                      .means = std::move(mMeans),
                      .deviations = std::move(mDeviations)};
    for (Index i = 0; i < mObserved.rows(); ++i) result.stations.push_back(stretched(mSums.of(i)));
    return result;
  }

private:
  Scores stretched(Scores scores) const {
    for (double *score : {&scores.rmse, &scores.mae, &scores.bias, &scores.crps}) *score *= mStretch;
    return scores;
  }

  Matrix mObserved;
  Indices mSound;
  double mConfidence, mStretch;
  ScoreSums mSums;
  Matrix mErrors, mConfidences, mWet, mMeans, mDeviations;
};

Validation scoreHeldOut(const HeldOutPredictor &heldOut, const std::shared_ptr<const Model> &model,
                        const Matrix &observed, const Indices &times, const ValidationOptions &options,
                        Feedback &feedback) {
  if (const std::optional<Covariates> &given = options.covariates) {
    requireCount(given->fixed.size(), model->covariates.fixed.size(), "The covariates must be the model's");
    requireCount(std::ssize(given->varying), std::ssize(model->covariates.varying),
                 "The covariates must be the model's");
    for (const Matrix &values : given->varying) {
      requireCount(values.rows(), observed.rows(), "A varying covariate needs a row per station");
      requireCount(values.cols(), observed.cols(), "A varying covariate needs a column per time");
    }
  }
  Scorer scorer(observed, heldOut.stations(), times, *model, options);
  heldOut.predictInParts(
      model, times, [&](const Indices &rows, const Distribution &predicted) { scorer.add(rows, predicted); },
      feedback);
  return scorer.finish();
}

}  // namespace

Validation crossValidate(const Fit &fit, const ValidationOptions &options, Feedback &feedback) {
  return crossValidateAt(fit, options, allIndices(fit.model->times.size()), feedback);
}

Validation crossValidateAt(const Fit &fit, const ValidationOptions &options, const Indices &times,
                           Feedback &feedback) {
  const Matrix angles = fit.along ? observedDirections(fit) : Matrix();
  return scoreHeldOut(HeldOutPredictor(fit, options, feedback), fit.model,
                      fit.along ? angles : fit.problem->observations.primary.values, times, options,
                      feedback);
}

Validation crossValidate(const std::shared_ptr<const Model> &model, const Matrix &observed,
                         const ValidationOptions &options, Feedback &feedback) {
  return scoreHeldOut(HeldOutPredictor(*model, observed, options, feedback), model, observed,
                      allIndices(model->times.size()), options, feedback);
}

}  // namespace curvekrige
