// An axis as drawn: its range, its ticks, and where a value falls on it.
#pragma once

#include "processing/report/plot.h"

namespace curvekrige {

struct Tick {
  double value;
  QString label;
};
using Ticks = std::vector<Tick>;

struct Scale {
  Axis axis;
  double low = 0, high = 1;
  double start = 0, end = 1;  ///< The pixels of `low` and `high`

  /// Covers `values` with that share of their range to spare, unless the axis sets its own ends.
  static Scale covering(const Axis &axis, const std::vector<double> &values, double margin);

  /// NaN where the value has no place.
  double pixel(double value) const;
  /// At round numbers, months or moments, and no more than `most` of them.
  std::vector<Tick> ticks(int most) const;
};

}  // namespace curvekrige
