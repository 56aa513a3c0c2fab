#include "curvekrige/indices/sampler.h"

#include <bit>

#include "curvekrige/indices/comparison.h"

namespace curvekrige {

IndexSampler::IndexSampler(const IndexPlan &plan, const IndexCalculator &calculator, Persistence persistence,
                           const ErrorShape *shape, std::uint64_t seed)
    : mPlan(plan),
      mCalculator(calculator),
      mPersistence(std::move(persistence)),
      mErrors(drawErrors(mPersistence, plan.slices, drawsFor(plan), shape, seed)) {}

Index IndexSampler::drawsFor(const IndexPlan &plan) {
  // Round choices. Summing up a period costs about as much as 16 slices.
  constexpr size_t kValues = 400'000, kFewest = 128, kMost = 512;
  const size_t work = plan.slices.size() + 16 * plan.periods.size();
  return static_cast<Index>(std::bit_floor(std::clamp(kValues / work, kFewest, kMost)));
}

IndexDraws IndexSampler::draw(const LatentCurves &curves, const LatentCurves &means, Index first,
                              double leastShare) const {
  IndexDraws draws = mCalculator.draw(curves, first, mErrors, leastShare);
  if (!mPlan.definition.isLinear()) return draws;
  const IndexDraws wanted = mCalculator.ofKnown(means, first, leastShare);
  for (size_t k = 0; k < draws.size(); ++k) {
    const StripColumn mean = DrawMoments::of(draws[k]).mean, target = wanted[k].col(0);
    // Amounts are scaled, so that a dry period stays dry.
    const StripColumn factor =
        (mean > 0 && curves.link.minimum >= StripColumn::Zero()).select((target / mean).max(0.5F).min(2), 1);
    draws[k] = (draws[k].colwise() * factor).colwise() + (target - factor * mean).eval();
  }
  return draws;
}

}  // namespace curvekrige
