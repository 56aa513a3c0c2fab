// Curves that must rise, or fall. Sorting a curve's values along it never takes it further from a true curve
// that rises, as a sum of squared or absolute errors.
#pragma once

#include "curvekrige/laws/law.h"

namespace curvekrige {

/// The slices in the order in which the values rise.
Indices risingOrder(const Vector &slices, Monotony monotony);

/// Sorts each row into that order. A row with gaps keeps them where they are.
Matrix rearranged(Matrix values, const Indices &order);

/// Another law, whose means, quantiles and realisations are rearranged.
class MonotoneLaw final : public Law {
public:
  MonotoneLaw(std::shared_ptr<const Law> law, Indices order)
      : mLaw(std::move(law)), mOrder(std::move(order)) {}

  Matrix mean() const override { return rearranged(mLaw->mean(), mOrder); }
  Matrix median() const override { return rearranged(mLaw->median(), mOrder); }
  Matrix sd() const override { return mLaw->sd(); }
  Matrix quantile(double probability) const override {
    return rearranged(mLaw->quantile(probability), mOrder);
  }
  Matrix probabilityAbove(double threshold) const override {
    return rearranged(mLaw->probabilityAbove(threshold), mOrder);
  }
  Matrix confidenceHolding(const Matrix &observed) const override {
    return mLaw->confidenceHolding(observed);
  }
  Matrix standardised(const Matrix &observed) const override { return mLaw->standardised(observed); }
  Matrix atScores(const ConstMatrixRef &scores) const override {
    return rearranged(mLaw->atScores(scores), mOrder);
  }
  /// Its centres are in order, and its realisations are not rearranged.
  LatentCurves latent(Index first, Index count) const override { return mLaw->latent(first, count); }

private:
  std::shared_ptr<const Law> mLaw;
  Indices mOrder;
};

}  // namespace curvekrige
