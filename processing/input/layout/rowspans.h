// The span of time that each row's value covers, where the table tells it.
#pragma once

#include "processing/input/layout/layouts.h"

namespace curvekrige::input {

/// Whether the days of these texts, which were read as `times`, close at 24:00 and do not open at 00:00.
bool closeAtTwentyFour(const std::vector<std::string> &texts, const Vector &times);

/// Takes the spans from a field of lengths, if the table has one. A count, as of the days that a gauge went
/// unread, must fit the rows around it, which also tell whether it runs back or on. The records are those of
/// the rows that have a position, in order.
void readLengths(const Sheet &sheet, int valueColumn, std::vector<int> &positions, Readings &observations,
                 Feedback &feedback);

}  // namespace curvekrige::input
