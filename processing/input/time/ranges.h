// Ranges of time, written first:last:step.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "processing/input/data/timeaxis.h"

namespace curvekrige::input {

struct TimeRange {
  std::string first, last;
  std::string step;  ///< Empty for one unit, month or day
};

/// Finds the colons that part a folded range, among those of its times of day. Nothing for a single time.
std::optional<TimeRange> splitRange(const std::string &text);

/// Adds the times from `first` up to `last`. Errors name `parameter`.
void appendRange(double first, double last, const std::string &step, const TimeAxis &axis,
                 const QString &parameter, std::vector<double> &times);

}  // namespace curvekrige::input
