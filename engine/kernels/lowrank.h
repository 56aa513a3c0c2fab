// Products with a matrix whose rows are nearly dependent, as the kriging weights of neighbouring cells are.
//
// Columns of A G, for test columns G, are made orthonormal one batch after another, until the next batch lies
// within the span Q of those before. Then A B is Q (Q'A B), for any B that is like G (Halko, Martinsson and
// Tropp 2011, SIAM Review 53, section 4.4). Q does not depend on B, so a column of the product has the same
// bits whichever others are asked for.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Test data, with a column for each step of rank that is tried: 1 or -1 at random, the same on every
/// platform.
Matrix testSigns(Index rows);

class LowRank {
public:
  /// What is left of the product with such data is below 1e-5. A row that is not finite gives kNoData.
  LowRank(const ConstMatrixRef &left, const Matrix &tests);

  /// Whether the rank is low enough to save work.
  bool isLow() const { return mBasis.cols() > 0; }
  /// `left` has the same rows as the first, or is a product of that with a matrix.
  Matrix times(const ConstMatrixRef &left, const ConstMatrixRef &right, bool transposeRight = false) const;
  /// Q' left, or else `left` itself.
  Matrix reduce(const ConstMatrixRef &left) const;
  /// Q (reduced × data) in single precision, which suits weights and centred data.
  Matrix expand(const Matrix &reduced, const Eigen::MatrixXf &data) const;

private:
  Matrix mBasis;
  Indices mUnknown;
};

}  // namespace curvekrige
