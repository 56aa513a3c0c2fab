// The product of product.h in single precision, which is twice as fast.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

Eigen::MatrixXf singleProduct(const Eigen::MatrixXf &left, const Eigen::MatrixXf &right,
                              bool transposeRight = false);

}  // namespace curvekrige
