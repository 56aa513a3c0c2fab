// The bands of OUTPUT_SUMMARY.
#pragma once

#include <optional>

#include "processing/input/data/sites.h"

namespace curvekrige {

QStringList summaryNames(const TimeAxis &axis, std::optional<double> threshold);

/// A row for each row of `values`. A curve that stops at a bottom is summarised down to there. `slopeErrors`
/// is what the predictions' own errors add to the trend's, or empty.
Matrix summarise(const Matrix &values, const Slices &slices, std::optional<double> threshold,
                 const Vector &slopeErrors);

}  // namespace curvekrige
