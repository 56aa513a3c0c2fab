// One prediction from two models, each of which has some of the slices.
#pragma once

#include "curvekrige/prediction/distribution.h"

namespace curvekrige {

/// `whole`, with `part` in place of its `slices`. The bounds of the first model must hold those of the
/// second. `areMeans` says that both are of Distribution::ofAggregate().
Distribution spliced(Distribution whole, Distribution part, const Indices &slices, bool areMeans = false);

}  // namespace curvekrige
