// A prediction as a distribution: that of a new observation, at some places and slices.
//
// On the transformed scale it has the centre m, the standard error s, and the symmetric shape of the model's
// held-out errors. With h(c) the half-width at the confidence c (Calibration::multiplier), its quantile at p
// is
//
//   backward(m + s sign(p - 1/2) h(|2 p - 1|)),
//
// and probabilities are the inverse of that. So an interval, a quantile and a probability never disagree.
#pragma once

#include "curvekrige/kriging/model.h"

namespace curvekrige {

/// Each answer is places by slices, in the data's units, with kNoData where nothing is predicted.
class Distribution {
public:
  /// `model` must outlive this. Without `deviations`, only values() may be asked for.
  Distribution(const Model &model, Matrix centres, Matrix deviations, Vector traceVariance = {});

  Index places() const { return mCentres.rows(); }
  /// The median. Counts those that met MINIMUM or MAXIMUM into `bounded`.
  Matrix values(Index *bounded = nullptr) const;
  Matrix sd() const;
  /// For a probability strictly between 0 and 1.
  Matrix quantile(double probability) const;
  /// The ends of the central interval.
  Matrix lower(double confidence) const { return shifted(-mModel->calibration.multiplier(confidence)); }
  Matrix upper(double confidence) const { return shifted(mModel->calibration.multiplier(confidence)); }
  Matrix probabilityAbove(double threshold) const;
  /// The least confidence whose interval holds each observed value. Uniform from 0 to 1 if all is well.
  Matrix confidenceHolding(const Matrix &observed) const;
  /// The errors over their standard errors, on the transformed scale; 0 where the latter is.
  Matrix standardised(const Matrix &observed) const;
  /// By place, on the transformed scale; empty if it was not computed.
  const Vector &traceVariance() const { return mTraceVariance; }

private:
  const Matrix &deviations() const;
  Matrix shifted(double multiplier) const;
  /// The probability of an error below each of these, which are in standard errors.
  Matrix cumulative(Matrix errors) const;

  const Model *mModel;
  Matrix mCentres, mDeviations;
  Vector mTraceVariance;
};

}  // namespace curvekrige
