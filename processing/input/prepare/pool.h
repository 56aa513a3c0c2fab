// Combines the values that fall in one period.
#pragma once

#include "processing/input/prepare/calendar.h"

namespace curvekrige::input {

/// A period is split into so many parts, to tell how much of it a station has seen.
inline constexpr int kParts = 12;

struct Pooling {
  Statistic statistic = Statistic::Mean;
  std::optional<double> coverage;  ///< As in CalendarOptions
  std::vector<int> parts;          ///< By time, the part of its period that it came from
  Period period = Period::None;    ///< Of AGGREGATE
  bool isFold = false;
  bool feedsFold = false;
  bool isDated = true;  ///< Otherwise the periods' dates are invented, and messages number them
};

/// Leaves one record for each station and distinct time. The times may repeat, and need no order.
void pool(Readings &observations, const Sites &sites, const Pooling &pooling, Feedback &feedback);

/// Makes one record of those of a station at one time, and warns, as they may be events or a row given twice.
void addUpRepeats(Readings &observations, Feedback &feedback);

}  // namespace curvekrige::input
