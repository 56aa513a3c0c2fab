// PERIODS: the months, years or layers that outputs hold in place of slices.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

/// The share of a period with which it counts as nearly complete.
inline constexpr double kNearlyComplete = 0.9;

struct PeriodOptions {
  QString periods;  ///< Empty for none
  bool isSum = false;
};

struct PeriodPlan {
  Vector times;             ///< The slices that must be predicted
  Matrix weights;           ///< Those by periods
  Slices periods;           ///< With their names. A dated one is at its start, and a layer at its middle
  Indices whole;            ///< The periods that are nearly complete, or all if none is
  bool isIntegral = false;  ///< Whether the weights are of the trapezoid rule
};

/// Dates, months and counted times take the mean or sum of their slices among `times`, and depths and
/// irregular visits the integral along the observed curve. Warns of periods that are incomplete, and leaves
/// out those that are empty. `silent` are the observed times at which no station has a value.
PeriodPlan planPeriods(const PeriodOptions &options, const Vector &times, const Slices &observed,
                       Feedback &feedback, const std::vector<double> &silent = {});

}  // namespace curvekrige
