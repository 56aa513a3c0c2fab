// A filled record with the intervals of its fills.
#pragma once

#include "curvekrige/filling/calibration.h"
#include "curvekrige/filling/gaps.h"

namespace curvekrige {

struct RecordWithIntervals : FilledRecord {
  FillCalibration intervals;  ///< Turns a value and its standard error into an interval
};

/// As fillGapsWithErrors().
RecordWithIntervals fillGapsWithIntervals(const Points &stations, const Vector &times, const Matrix &values,
                                          const std::vector<std::string> &labels, Feedback &feedback);

}  // namespace curvekrige
