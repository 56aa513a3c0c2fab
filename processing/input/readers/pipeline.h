// The steps from tables to a curve layer, for the readers and for `curves`.
#pragma once

#include "processing/input/data/sites.h"
#include "processing/input/prepare/calendar.h"
#include "processing/input/readers/fielduses.h"
#include "processing/input/readers/layerinput.h"

namespace curvekrige::input {

struct CurveRequest {
  LayerInput layer;
  ReadOptions options;
  CalendarOptions calendar;
  bool checksPlaces = true;  ///< Those of a saved model have been checked
};

/// Opens, detects the layout, blanks sentinels, aggregates, assembles and cleans.
/// `uses`, if given, learns what became of each field.
CurveLayer loadCurves(const CurveRequest &request, Feedback &feedback, std::vector<FieldUse> *uses = nullptr);

/// The values of known stations, which the table names by their ids. Those that it lacks are left out.
CurveLayer loadValues(const Sites &stations, const LayerInput &table, const ReadOptions &options,
                      Feedback &feedback);

}  // namespace curvekrige::input
