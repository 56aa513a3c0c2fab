// Realisations of an index at places. Every place takes the same draws of its errors, so a map is smooth, and
// a value depends on no other place.
#pragma once

#include "curvekrige/indices/calculator.h"
#include "curvekrige/indices/persistence.h"

namespace curvekrige {

/// Immutable and thread-safe.
class IndexSampler {
public:
  /// `plan` and `calculator` must outlive this. `shape` is that of the errors, or null for normal ones.
  IndexSampler(const IndexPlan &plan, const IndexCalculator &calculator, Persistence persistence,
               const ErrorShape *shape, std::uint64_t seed);

  /// A power of two: more where a realisation costs little.
  static Index drawsFor(const IndexPlan &plan);
  const Persistence &persistence() const { return mPersistence; }

  /// For a strip of places from `first` on. A mean or a sum is moved to that of `means`, the curves that a
  /// map shows, whose totals are calibrated. Other indices do not read them.
  IndexDraws draw(const LatentCurves &curves, const LatentCurves &means, Index first,
                  double leastShare) const;

private:
  const IndexPlan &mPlan;
  const IndexCalculator &mCalculator;
  Persistence mPersistence;
  Eigen::ArrayXXf mErrors;
};

}  // namespace curvekrige
