// The stations' curves in a basis, for the algorithms that explore them.
#pragma once

#include "curvekrige/curves/smoothing.h"
#include "processing/input/sites.h"
#include "processing/run.h"

namespace curvekrige {

struct SmoothedLayer {
  Smoother smoother;
  Curves curves;
};

/// Fills the gaps, smooths as the parameters say, and logs the basis.
SmoothedLayer smoothLayer(Run &run, const CurveLayer &layer, Feedback &progress);

}  // namespace curvekrige
