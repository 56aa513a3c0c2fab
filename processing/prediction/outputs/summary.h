// The bands of OUTPUT_SUMMARY.
#pragma once

#include <optional>

#include "processing/input/time/periods.h"

namespace curvekrige {

/// Each says that it is of the mean curve, or of the periods' `method`: their means or sums.
QStringList summaryNames(const Slices &slices, std::optional<double> threshold, const QString &method);
/// Says that counts and extremes of a mean curve are biased, and where to get them.
void warnOfCounting(bool hasThreshold, bool isRain, const PeriodOptions &periods, Feedback &feedback);

/// A row for each row of `values`. A curve that stops at a bottom is summarised down to there. `slopeErrors`
/// is what the predictions' own errors add to the trend's, or empty.
Matrix summarise(const Matrix &values, const Slices &slices, std::optional<double> threshold,
                 const Vector &slopeErrors);

}  // namespace curvekrige
