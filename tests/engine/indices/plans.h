// Calendars of equal periods, for the tests of indices.
#pragma once

#include "curvekrige/indices/plan.h"

namespace curvekrige::support {

/// Each period is a year of the one season, and in the baseline.
inline IndexPlan evenPlan(const IndexDefinition &definition, Index periods, Index length,
                          Comparison comparison = Comparison::None) {
  const Index slices = periods * length;
  IndexPlan plan{definition, Vector::LinSpaced(slices, 0, static_cast<double>(slices - 1))};
  plan.sliceFollows = plan.stepFollows = std::vector<char>(slices, 1);
  plan.periods.reserve(periods);
  for (Index k = 0; k < periods; ++k)
    plan.periods.push_back({k * length, Vector::Ones(length),
                            Vector::LinSpaced(length, 1, static_cast<double>(length)), 0,
                            static_cast<double>(2000 + k), true});
  plan.comparison = comparison;
  plan.seasons = 1;
  return plan;
}

}  // namespace curvekrige::support
