// The steps from tables to a curve layer, for the readers and for `curves`.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/prepare/calendar.h"
#include "processing/input/readers/layerinput.h"

namespace curvekrige::input {

struct CurveRequest {
  LayerInput layer;
  std::optional<LayerSource> table;  ///< Holds the values where it is set, and the layer only the stations

  ReadOptions options;
  CalendarOptions calendar;
};

/// Opens, detects the layout, blanks sentinels, aggregates, assembles and cleans.
CurveLayer loadCurves(const CurveRequest &request, Feedback &feedback);

/// Reads every row as a site, with its id and all fields.
Sites loadSites(const LayerInput &layer, Feedback &feedback);

}  // namespace curvekrige::input
