// Steps and shifted days in the stations' records: named, and corrected if that is asked for.
#pragma once

#include "curvekrige/core/feedback.h"
#include "processing/input/data/sites.h"

namespace curvekrige::input {

enum class Breaks { Ignore, Name, Adjust };

/// Sets the layer's `broken`, and warns of them. Only dated records and those of years are searched.
void checkBreaks(CurveLayer &layer, Breaks wanted, bool isCircular, Feedback &feedback);

}  // namespace curvekrige::input
