// Signs that a raster does not hold what zones should be found in.
#pragma once

#include "curvekrige/zoning/cells.h"

namespace curvekrige {

/// Warns of a variable that is the same in all the `sample` of cells. Also warns of one in which many cells
/// hold exactly one value that lies far from all others, as a mark for gaps does if the file fails to declare
/// it.
void warnOfOddVariables(const CellSource &source, const Eigen::MatrixXf &sample, Feedback &feedback);

}  // namespace curvekrige
