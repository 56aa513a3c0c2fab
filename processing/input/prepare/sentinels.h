// Numbers that stand for a gap.
#pragma once

#include "processing/input/layout/observations.h"

namespace curvekrige::input {

/// Turns -9999, -999 and the like into gaps where they lie far outside the other values, and warns of each.
/// `ids` name the records' stations. Positive marks below `leastPositive` are taken for true values.
void blankSentinels(std::vector<Record> &records, const QStringList &ids, Feedback &feedback,
                    double leastPositive = 0);

}  // namespace curvekrige::input
