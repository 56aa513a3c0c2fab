// A prediction as a distribution: that of a new observation, at some places and slices.
//
// Its kind is the model's: normal on the transformed scale but for the shape of the held-out errors, rain
// (rain.h), or a direction. Probabilities are the inverse of the quantiles, so an interval, a quantile and a
// probability never disagree.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/model/model.h"

namespace curvekrige {

class Law;
struct LatentCurves;

/// Each answer is places by slices, in the data's units and within MINIMUM and MAXIMUM, with kNoData where
/// nothing is predicted. The model must outlive it.
class Distribution {
public:
  /// Of a model that is neither rain nor a direction, on its transformed scale. Without `deviations`, only
  /// the centre may be asked for.
  Distribution(const Model &model, Matrix centres, Matrix deviations, Vector traceVariance = {});
  Distribution(const Model &model, std::shared_ptr<const Law> law, Vector traceVariance = {});

  /// Of means or sums of predictions. Its values are its mean, and its bounds are those of `bounds`.
  static Distribution ofAggregate(const Model &model, std::shared_ptr<const Law> law, Vector traceVariance,
                                  const Transform &bounds);

  const Model &model() const { return *mModel; }
  /// The model's estimate: the mean or the median. Counts those that met a bound into `count`.
  Matrix values(Index *count = nullptr) const;
  /// The same without a copy, where nothing is left to compute; otherwise null.
  const Matrix *heldValues() const;
  Matrix mean() const;
  /// For rain, the mean where it is not faded to zero. Empty for other kinds.
  Matrix unfadedMean() const;
  Matrix sd() const;
  /// For a probability strictly between 0 and 1.
  Matrix quantile(double probability) const;
  /// The ends of the central interval. That of a direction runs clockwise from the lower to the upper.
  Matrix lower(double confidence) const;
  Matrix upper(double confidence) const;
  /// Throws InputError for a direction.
  Matrix probabilityAbove(double threshold) const;
  /// The values that have these standard normal scores, for simulation.
  Matrix atScores(const ConstMatrixRef &scores) const;
  /// For the engine's own indices: `count` places from `first` on.
  LatentCurves latent(Index first, Index count) const;

  /// a - b; for directions, the short way round.
  Matrix difference(const Matrix &a, const Matrix &b) const;
  bool isCircular() const { return !mModel->direction.isEmpty(); }
  /// The least confidence whose interval holds each observed value. Uniform from 0 to 1 if all is well, but
  /// for ties.
  Matrix confidenceHolding(const Matrix &observed) const;
  /// The errors over their standard errors, on the scale on which they are about normal; 0 where nothing is
  /// unknown.
  Matrix standardised(const Matrix &observed) const;
  /// By place, on the transformed scale; empty if it was not computed.
  const Vector &traceVariance() const { return mTraceVariance; }

private:
  Matrix bounded(Matrix values, Index *count = nullptr) const;

  const Model *mModel;
  std::shared_ptr<const Law> mLaw;
  Vector mTraceVariance;
  double mMinimum = mModel->transform.minimum, mMaximum = mModel->transform.maximum;
  bool mIsAggregate = false;
};

}  // namespace curvekrige
