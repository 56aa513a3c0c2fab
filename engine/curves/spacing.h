// How far apart the times of a record are.
#pragma once

#include "curvekrige/core/statistics.h"

namespace curvekrige {

/// The median step between increasing times; 1 if there is no step.
inline double usualStep(const Vector &times) {
  if (times.size() < 2) return 1;
  const Vector steps = times.tail(times.size() - 1) - times.head(times.size() - 1);
  return quantile({steps.begin(), steps.end()}, 0.5);
}

}  // namespace curvekrige
