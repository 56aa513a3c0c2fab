// The distribution of a mean or sum of predictions, which is known by its own mean m and deviation s.
//
// With Z a score of the calibrated shape, the value is
//
//   Normal      m + s Z;
//   Lognormal   m exp(v Z - v²/2), where v² = log(1 + s²/m²) (Fenton 1960, IRE Transactions on Communications
//               Systems 8);
//   Root        c max(k + Z, 0)², where k and c give it the mean m and the deviation s. That is the law of
//               rain.h, so an area or a month can be dry.
#pragma once

#include "curvekrige/laws/law.h"

namespace curvekrige {

class MomentLaw final : public Law {
public:
  /// The kind follows the model's. Without `deviations`, only the mean may be asked for. `widening` is that
  /// of a Calibration, or empty for normal scores.
  /// `unfaded` are the m, where the `means` that it reports are faded.
  MomentLaw(const Model &model, Matrix means, Matrix deviations, Vector widening = {}, Matrix unfaded = {});

  Matrix mean() const override { return mFaded.size() > 0 ? mFaded : mMeans; }
  Matrix sd() const override;
  Matrix quantile(double probability) const override;
  Matrix probabilityAbove(double threshold) const override;
  Matrix confidenceHolding(const Matrix &observed) const override;
  Matrix standardised(const Matrix &observed) const override;
  Matrix atScores(const ConstMatrixRef &scores) const override;
  LatentCurves latent(Index first, Index count) const override;

private:
  enum class Kind { Normal, Lognormal, Root };
  /// The centre and the deviation on the scale of the kind's link.
  std::pair<double, double> latentAt(double mean, double deviation) const;
  double valueAt(double score, double mean, double deviation) const;
  /// The highest score at which the value is at most this.
  double scoreOf(double value, double mean, double deviation) const;

  Kind mKind;
  double mShift;
  Matrix mMeans, mFaded, mDeviations;
  Calibration mShape;
};

}  // namespace curvekrige
