// Coarsens time: hours to days, days to months, years to a mean year.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

enum class Period { None, Hour, Day, Week, Month, Year };

enum class Statistic { Mean, Sum, Minimum, Maximum };

struct CalendarOptions {
  Period aggregate = Period::None;
  Statistic statistic = Statistic::Mean;
  /// The share of the fullest station's values that a period needs. Unset: all for a sum, and
  /// otherwise as partial.h decides.
  std::optional<double> coverage;
  Period fold = Period::None;
  double utcOffset = 0;  ///< Hours by which the local day starts before the UTC day
};

/// The length of the period that a date lies in.
double daysOfPeriod(double time, Period period);

/// Aggregates, then folds. A period is dated by its start, and weeks start on Monday. Numbered hours and days
/// count from the start of a year, on a Monday, and give numbered periods.
void applyCalendar(Readings &observations, const Sites &sites, const CalendarOptions &options,
                   Feedback &feedback);

}  // namespace curvekrige::input
