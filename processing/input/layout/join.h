// Reads values from a second table, which ids tie to the stations.
#pragma once

#include "processing/input/layout/finder.h"
#include "processing/input/layout/observations.h"
#include "processing/input/table/roles.h"

namespace curvekrige::input {

/// How a table names stations: in a column, or else in its header.
struct Join {
  int idColumn = kNoColumn;
  double share = 0;  ///< Of the sampled rows, or of the columns, that name a station
};

/// `idName` is the field of the stations' ids. A column of the same name is preferred.
Join findJoin(const Table &table, const Roles &roles, const StationFinder &finder, const QString &idName,
              const ReadSettings &settings);

/// `ids` are those of the stations, in their order.
Readings readJoined(const Table &table, const Roles &roles, const Join &join, const QStringList &ids,
                    const ReadSettings &settings, Feedback &feedback);

}  // namespace curvekrige::input
