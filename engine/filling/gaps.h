// Filling gaps from a station's neighbours and its own record together.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// Returns `values` (stations by times) with every kNoData replaced, and logs how many there were.
///
/// The gaps are solved for together, under one model of space and time, whose form is chosen on withheld
/// values. The result follows any change of the values' scale and origin, and of the stations' order. Every
/// station needs at least one value.
Matrix fillGaps(const Points &stations, const Vector &times, const Matrix &values, Feedback &feedback);

struct FilledRecord {
  Matrix values;
  Matrix sd;  ///< The standard error of each filled value, and zero for an observed one
};

/// The same, with standard errors that are calibrated on withheld values. `labels` name the times in
/// warnings, and may be empty.
FilledRecord fillGapsWithErrors(const Points &stations, const Vector &times, const Matrix &values,
                                const std::vector<std::string> &labels, Feedback &feedback);

/// The rows of `values`, known at `nodes` but for their gaps, at `times`: each row by itself, straight across
/// its gaps. A row with no value stays kNoData.
Matrix bridgeGaps(const Matrix &values, const Vector &nodes, const Vector &times);

}  // namespace curvekrige
