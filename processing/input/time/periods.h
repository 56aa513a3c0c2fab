// PERIODS: the months, years or layers that outputs hold in place of slices.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/time/times.h"

namespace curvekrige {

/// The share of a period with which it counts as nearly complete.
inline constexpr double kNearlyComplete = 0.9;

struct PeriodOptions {
  QString periods;  ///< Empty for none
  bool isSum = false;

  /// As CF's cell methods name it; empty without periods.
  QString method() const { return periods.isEmpty() ? "" : isSum ? "sum" : "mean"; }
  /// Rain's classes of colour span the orders of magnitude of single days, and would put a month into one.
  bool spanDays() const { return !periods.isEmpty() && periods.compare("day", Qt::CaseInsensitive) != 0; }
};

struct PeriodPlan {
  Vector times;             ///< The slices that must be predicted
  Matrix weights;           ///< Those by periods
  Slices periods;           ///< With their names. A dated one is at its start, and a layer at its middle
  Indices whole;            ///< The periods that are nearly complete, or all if none is
  bool isIntegral = false;  ///< Whether the weights are of the trapezoid rule
  Vector totals;            ///< By period: what its weights would add up to for a sum
  Vector covered;           ///< By period: the share of it that the slices span, whether observed or not
};

/// Dates, months and counted times take the mean or sum of their slices among `times`, and depths and
/// irregular visits the integral along the observed curve. Warns of periods that are incomplete, and leaves
/// out those that are empty. `silent` are the observed times at which no station has a value.
PeriodPlan planPeriods(const PeriodOptions &options, const Vector &times, const Slices &observed,
                       Feedback &feedback, const std::vector<double> &silent = {});
std::vector<double> silentTimes(const CurveLayer &layer);

/// What SLICES and PERIODS ask of a layer's curves, which is logged. Without PERIODS, each slice is its own
/// period, and there are no weights. Refuses too many slices, and those beyond the observed times, unless the
/// curves are periodic.
PeriodPlan planOutputs(const SliceOptions &slices, const PeriodOptions &periods, const CurveLayer &layer,
                       bool isPeriodic, Feedback &feedback);

}  // namespace curvekrige
