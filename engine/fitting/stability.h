// Guarding against models that are too smooth for stations close together.
#pragma once

#include "curvekrige/fitting/problem.h"

namespace curvekrige {

/// A smooth model without a nugget takes the difference between two close stations for a steep slope, and
/// carries it far. Where leave-one-out errors or the map between the stations show that harm, this adds the
/// smallest nugget that cures it, with a warning. Any other model comes back unchanged. `stationErrors` are
/// those of the process.
Variogram stabilised(const Variogram &variogram, const Problem &problem, const Matrix &data,
                     Feedback &feedback, const Vector &stationErrors = {});

}  // namespace curvekrige
