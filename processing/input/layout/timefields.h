// The fields that give each row's time.
#pragma once

#include "processing/input/layout/observations.h"
#include "processing/input/table/roles.h"

namespace curvekrige::input {

/// One column, or several that add up: year, month and day; a date and an hour; a layer's top and bottom.
struct TimeFields {
  Columns columns;
};

/// TIME_FIELD, or else the likeliest of the `free` columns. With `rows`, they must vary within a station.
std::optional<TimeFields> findTimeFields(const Table &table, const Roles &roles, const Columns &free,
                                         const ReadSettings &settings, const RowStations *rows);

/// As readRowTimes(), with the times as they are written and no spans.
std::vector<int> readStamps(const Table &table, const Roles &roles, const TimeFields &time,
                            const ReadSettings &settings, const RowStations *rows, Readings &observations,
                            Feedback &feedback);

/// Sets the axis, times and columns of `observations`, and returns each row's position among those times: -1
/// for a row with none, or one that `rows` leaves out. A start and an end in two fields give each row its
/// span (rowspans.cpp).
std::vector<int> readRowTimes(const Table &table, const Roles &roles, const TimeFields &time,
                              const ReadSettings &settings, const RowStations *rows, Readings &observations,
                              Feedback &feedback);

}  // namespace curvekrige::input
