// The job of indices.
#pragma once

#include "processing/common/log.h"
#include "processing/indices/options.h"

namespace curvekrige {

/// Returns the scores at held-out stations, with a count of 0 if there are none.
Scores mapIndex(const IndexOptions &options, Log &feedback);

}  // namespace curvekrige
