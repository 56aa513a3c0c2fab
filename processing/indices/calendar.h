// Lays an index's windows, days and periods over a record's times.
#pragma once

#include "processing/indices/question.h"
#include "processing/input/time/periods.h"

namespace curvekrige {

struct IndexCalendar {
  IndexPlan plan;
  Slices outputs;     ///< The periods, or for normals and trends the seasons
  QString sliceUnit;  ///< What a window counts, such as "hours"
  QString stepUnit;   ///< What a count or a spell is in, such as "days" or "cm"
  QString years;      ///< Those of the baseline that the record has: "1991-2020"
  bool isDated = false;
};

/// Refuses what the record's times cannot give, and warns of periods that are incomplete.
IndexCalendar layOutIndex(const IndexQuestion &question, const CurveLayer &observed, Feedback &feedback);

}  // namespace curvekrige
