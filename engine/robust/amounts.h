// Amounts, such as rain or a concentration, whose large values are real far more often than a normal law
// allows.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// What the values' quantiles say of their kind.
struct Amounts {
  explicit Amounts(const Matrix &values);

  bool isSkewed = false;        ///< Hardly ever negative, with a long upper tail
  bool isIntermittent = false;  ///< That, and often exactly zero
  double median = 0;
  /// For intermittent amounts, the range beyond which a value cannot be weather.
  double lowest = -kInfinity, highest = kInfinity;
};

/// For intermittent amounts: how much each station collects, beside the network at the same times.
struct Totals {
  /// `values` is stations by times, with kNoData at gaps.
  explicit Totals(const Matrix &values);

  Vector logRatios;  ///< Without the station's largest value
  Vector variances;  ///< Of those, from the luck of the showers
};

}  // namespace curvekrige
