// The product of product.h in single precision, which is twice as fast.
#pragma once

#include "curvekrige/kernels/product.h"

namespace curvekrige {

using Singles = Eigen::MatrixXf;
using SinglesRef = Eigen::Ref<Singles>;
using ConstSinglesRef = Eigen::Ref<const Singles>;

void multiplySingles(const ConstSinglesRef &left, const ConstSinglesRef &right, SinglesRef result,
                     const ProductOptions &options = {});

Singles singleProduct(const ConstSinglesRef &left, const ConstSinglesRef &right);

}  // namespace curvekrige
