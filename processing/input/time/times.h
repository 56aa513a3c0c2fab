// Lists of times that users type, as in SLICES and TIMES.
#pragma once

#include "processing/input/data/sites.h"

namespace curvekrige {

/// Parses times on `axis`, and returns them sorted and distinct. Items are separated by commas or semicolons.
/// Each is a number, month name, date or date-time, or a range first:last:step with a step such as 7, 7d, 6h
/// or 1 month. Errors name `parameter`. `dateFormat` is the value of DATE_FORMAT.
Vector parseTimeList(const QString &text, const TimeAxis &axis, const QString &parameter = "SLICES",
                     const QString &dateFormat = {});

/// The same where the text itself tells the axis. The times stay in the order typed.
Slices parseTimes(const QString &text, const QString &parameter, const QString &dateFormat = {});

struct SliceOptions {
  QString times;  ///< As parseTimeList() takes them. Empty for the observed times
  QString dateFormat;
  Vector byDefault;  ///< In place of the observed times, if it has any
};

/// The times asked for, on the axis of the observed ones.
Vector chooseTimes(const SliceOptions &options, const Slices &observed);
/// Refuses times beyond the observed ones.
void requireWithin(const Vector &times, const Slices &observed);
/// The slices' axis, with dates turned to date-times if a slice falls within a day.
TimeAxis axisFor(const Slices &slices);

}  // namespace curvekrige
