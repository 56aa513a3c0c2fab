// The span of time that each row's value covers, where the table tells it.
#pragma once

#include "processing/input/layout/layouts.h"

namespace curvekrige::input {

/// Whether the days of these texts, which were read as `times`, close at 24:00 and do not open at 00:00.
bool closeAtTwentyFour(const std::vector<std::string> &texts, const Vector &times);

/// Gives each row the span between its time and the `other` edge, which is at `otherPositions` among
/// `others`. An end is moved on to the next row's start if the table means it to be included. Nothing changes
/// if the two are no edges of one span.
void joinEdges(Readings &observations, std::vector<int> &positions, const Vector &others,
               const std::vector<int> &otherPositions, bool isOtherTheEnd);

/// Takes the spans from a field of lengths, if the table has one. A count, as of the days that a gauge went
/// unread, must fit the rows around it, which also tell whether it runs back or on. The records are those of
/// the rows that have a position, in order.
void readLengths(const Sheet &sheet, int valueColumn, std::vector<int> &positions, Readings &observations,
                 Feedback &feedback);

}  // namespace curvekrige::input
