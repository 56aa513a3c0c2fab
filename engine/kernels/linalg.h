// Dense linear algebra behind plain functions, so that Eigen's decompositions are compiled once.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"
#include "curvekrige/kernels/product.h"

namespace curvekrige {

struct Eigenpairs {
  Vector values;   ///< Decreasing
  Matrix vectors;  ///< A column each
};

Eigenpairs symmetricEigenpairs(const Matrix &symmetric);

/// The `count` largest eigenvalues of data' data, with their vectors. Exact when either side of `data` is
/// short, else by seeded subspace iteration. Directions in which the data do not vary are left out.
Eigenpairs principalAxes(const Matrix &data, Index count, const Budget &budget = usualBudget());

/// The inverse of a positive semi-definite matrix; a pseudo-inverse where it is singular.
Matrix symmetricInverse(const Matrix &symmetric);

/// Makes the columns orthonormal in order (Gram-Schmidt) and applies the same steps to `companion`. A column
/// that depends on earlier ones becomes zero in both. Returns the logarithm of the determinant of
/// columns' columns, over the independent ones.
double orthonormalise(MatrixRef columns, MatrixRef companion, double tolerance = 1e-7);

Matrix selectRows(const ConstMatrixRef &matrix, const Indices &rows);
Matrix selectColumns(const ConstMatrixRef &matrix, const Indices &columns);
/// In strips, which suits matrices beyond the cache.
Matrix transposed(const Matrix &matrix);
/// Either may have no columns.
Matrix sideBySide(const ConstMatrixRef &left, const ConstMatrixRef &right);
/// Either may have no rows.
Matrix stacked(const ConstMatrixRef &top, const ConstMatrixRef &bottom);

/// The matrix less the mean of each column.
Matrix centred(const ConstMatrixRef &matrix);

}  // namespace curvekrige
