// The steps from tables to a curve layer, for the readers and for `curves`.
#pragma once

#include "processing/input/prepare/calendar.h"
#include "processing/input/reader.h"

namespace curvekrige::input {

struct CurveRequest {
  QVariant layer;
  QVariant table;  ///< Holds the values where it is set, and the layer only the stations
  ReadSettings settings;
  ReadOptions options;
  CalendarOptions calendar;
};

/// Opens, detects the layout, blanks sentinels, aggregates, assembles and cleans.
CurveLayer loadCurves(Run &run, const CurveRequest &request, Feedback &feedback);

/// Reads every row as a site, with its id and all fields.
Sites loadSites(Run &run, const QVariant &layer, const ReadSettings &settings, const QString &parameter);

}  // namespace curvekrige::input
