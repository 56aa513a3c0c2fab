// The stations' curves in a basis, for the algorithms that explore them.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/curves/smoothing.h"
#include "curvekrige/filling/intervals.h"
#include "processing/input/data/sites.h"

namespace curvekrige {

struct SmoothedLayer {
  Smoother smoother;
  Curves curves;
  RecordWithIntervals record;
};

/// Fills the gaps, smooths as the options say, and logs the basis.
SmoothedLayer smoothLayer(const CurveLayer &layer, const SmoothingOptions &options, Feedback &progress);

}  // namespace curvekrige
