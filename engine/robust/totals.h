// A rain gauge's total, which shows a fault where its single values cannot.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// For intermittent amounts: how much each station collects, beside the network at the same times.
struct Totals {
  /// `values` is stations by times, with kNoData at gaps.
  /// Values under `lowest` count as gaps.
  explicit Totals(const Matrix &values, double lowest = -kInfinity);

  Vector logRatios;  ///< Without the station's largest value
  Vector variances;  ///< Of those, from the luck of the showers
};

}  // namespace curvekrige
