// Tells the stations of a table apart.
#pragma once

#include "processing/input/layout/observations.h"
#include "processing/input/table/locations.h"

namespace curvekrige::input {

struct Stations {
  RowStations rows;
  Matrix xy;  ///< kNoData for a station with no place
  int idColumn = kNoColumn;
};

/// The columns that may hold ids, best first: ID_FIELD alone, if it is set.
Columns idColumns(const Table &table, const Roles &roles, const ReadSettings &settings);

/// Each row is a station.
Stations stationPerRow(const Table &table, const Locations &locations, int idColumn, Feedback &feedback);

/// For a list of stations, in which an id may have several rows at one place.
Stations stationPerId(const Table &table, const Locations &locations, int idColumn, Feedback &feedback);

/// Rows with the same id and place are one station, and so are those of an id that has moved a little. A
/// column that only numbers the rows is no id. Where there is none, a station takes the name of its file.
Stations groupRows(const Table &table, const Locations &locations, const Columns &candidates,
                   Feedback &feedback);

}  // namespace curvekrige::input
