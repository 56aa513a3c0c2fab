// A rank-one update that also sums what it writes, so that a large matrix is read only once.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// matrix += u v'. Then for each column c, `sums` gets the sum over t of weights[t] u[t] matrix(t, c), and
/// `squares` that of weights[t] matrix(t, c)². The three pointers have an entry per column.
void addRankOne(MatrixRef &&matrix, const Vector &u, const double *v, const Vector &weights, double *sums,
                double *squares);

}  // namespace curvekrige
