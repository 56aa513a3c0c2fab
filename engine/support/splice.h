// One prediction from two models, each of which has some of the slices or places.
#pragma once

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// `whole`, with `part` in place of its `slices`. The bounds of the first model must hold those of the
/// second. `areMeans` says that both are of Distribution::ofAggregate().
Distribution spliced(Distribution whole, Distribution part, const Indices &slices, bool areMeans = false);

/// Places by slices.
using Mask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;

/// `whole`, with `part` wherever the mask is true. All three have one shape, and both are on one scale.
/// `areAggregates` says that they are of Distribution::ofAggregate().
Distribution overlaid(Distribution whole, Distribution part, Mask where, bool areAggregates = false);

/// A predictor that answers in place of another, at some places and slices (fitting/standin.h).
struct StandIn {
  const Predictor *predictor = nullptr;
  Mask where;
};

}  // namespace curvekrige
