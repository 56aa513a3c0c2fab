// Values that each cover a span of time, laid on slices that all stations share.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Gives values that are stamped at their end the span back to their station's step before, and with
/// STAMP=start, the span on to the next.
void spanFromStamps(Readings &observations, Stamp stamp, Feedback &feedback);

struct SpanOptions {
  Measure measure = Measure::Auto;
  bool isCircular = false;
  bool isPooled = false;  ///< Into calendar periods afterwards, so that no slice may cross one's edge
};

/// Leaves dated readings with one length of span, which is the shortest that a quarter of the stations have.
/// Shorter values are pooled, and longer ones are shared out (sharing.h), which it returns by station. Spans
/// that seldom meet, as those of visits, are dated by their start.
std::vector<SharedValues> settleSpans(Readings &observations, const Sites &sites, const SpanOptions &options,
                                      Feedback &feedback);

}  // namespace curvekrige::input
