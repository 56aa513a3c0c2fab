// What the values measure, and whether that is one thing.
#pragma once

#include "processing/input/layout/layouts.h"

namespace curvekrige::input {

/// The name and unit of the values in these columns, whose names share `stem` if they are several. Refuses
/// rows of several variables or units.
Variable findVariable(const Sheet &sheet, const Columns &values, const QString &stem = {});

/// Refuses a long table whose stations have several values at one time, where another column shows that they
/// are of different things, such as depths or the screens of a well, and one that mixes daily means with
/// maxima or the like. `times` are the rows' positions among the readings' times.
void checkRepeats(const Sheet &sheet, const TimeFields &time, int column, const std::vector<int> &times,
                  Feedback &feedback);

}  // namespace curvekrige::input
