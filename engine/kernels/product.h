// Matrix products on the widest vector unit that the processor has.
//
// Strips of the left factor are packed, and a block of the result stays in registers (Goto and van de Geijn
// 2008, ACM TOMS 34). Sizes that disagree throw InputError. The kernels of this folder that take pointers
// cannot check their lengths.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct ProductOptions {
  enum class Update { Assign, Add, Subtract };
  bool transposeLeft = false;
  bool transposeRight = false;
  bool upperRight = false;  ///< The right factor is upper triangular, which halves the work
  Update update = Update::Assign;
};

/// result = left * right, on the calling thread. A row of the result has the same bits whichever other rows
/// are computed with it, so results depend on neither tiles nor threads.
void multiply(const ConstMatrixRef &left, const ConstMatrixRef &right, MatrixRef result,
              const ProductOptions &options = {});

Matrix product(const ConstMatrixRef &left, const ConstMatrixRef &right, const ProductOptions &options = {});

/// left' * right
inline Matrix innerProducts(const ConstMatrixRef &left, const ConstMatrixRef &right) {
  return product(left, right, {.transposeLeft = true});
}

/// left * right'
inline Matrix outerProducts(const ConstMatrixRef &left, const ConstMatrixRef &right) {
  return product(left, right, {.transposeRight = true});
}

/// result = the sum over k < `count` of weights[k] * columns.col(chosen[k])
void combineColumns(const Matrix &columns, const Index *chosen, const double *weights, Index count,
                    double *result);

}  // namespace curvekrige
