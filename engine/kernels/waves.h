// Plane waves at many points, vectorised down the points.
#pragma once

#include "curvekrige/kernels/correlation.h"

namespace curvekrige {

/// For row j of `frequencies`, in turns per unit of length, fills column 2j of `result` with the cosine of
/// each point's phase and column 2j + 1 with the sine. Both have paddedRows() rows.
void evaluateWaves(const PointsRef &points, const PointsRef &frequencies, MatrixRef &&result);
/// With further coordinates, a column each, in `covariates` and `covariateFrequencies`.
void evaluateWaves(const PointsRef &points, const ConstMatrixRef &covariates, const PointsRef &frequencies,
                   const ConstMatrixRef &covariateFrequencies, MatrixRef &&result);

}  // namespace curvekrige
