// Moves coordinates between reference systems.
#pragma once

#include "curvekrige/core/types.h"
#include "processing/input/data/crs.h"

namespace curvekrige {

/// `xy` has a row per point. It comes back unchanged if either CRS is invalid or they are equal; a point that
/// cannot be transformed becomes kNoData. Any thread may call this.
Matrix reproject(const Matrix &xy, const Crs &from, const Crs &to, const TransformContext &context);

}  // namespace curvekrige
