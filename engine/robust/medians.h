// Exact medians, which skip kNoData, and copy little of a large matrix.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Of those that are not kNoData; kNoData if there are none.
double medianOf(const ConstMatrixRef &values);
/// Of each row, without its gaps. kNoData where a row has fewer than `fewest` values.
Vector rowMedians(const Matrix &values, Index fewest);
/// The standard deviation that the median size of these errors implies, were they normal.
double robustDeviation(const ConstMatrixRef &errors);
/// The same for the differences of each row from its centre.
double robustDeviation(const ConstMatrixRef &values, const Vector &centres);

}  // namespace curvekrige
