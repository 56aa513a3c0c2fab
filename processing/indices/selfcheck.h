// What the held-out stations say of an index, in words and in OUTPUT_CV.
#pragma once

#include "processing/indices/indexmodel.h"

namespace curvekrige {

/// A few sentences on its bias, its error and its intervals.
QString describeCheck(const IndexModel &model);
/// Logs those, and warns of a bias or of intervals that chance does not explain.
void logCheck(const IndexModel &model, Feedback &feedback);

}  // namespace curvekrige
