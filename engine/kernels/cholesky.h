// Cholesky factorisation that whitens further rows in the same pass.
//
// It works from the left, a strip of columns at a time, so that most of the work is matrix products (Golub
// and Van Loan, Matrix Computations, section 4.2). Rows are padded to 8, the doubles in the widest vector
// used.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

/// The number of rows that a panel with this many used rows must have.
constexpr Index paddedRows(Index rows) { return (rows + 7) / 8 * 8; }

/// Turns the panel [K; B] into [L; B L'^-1], where K = L L' is its top square. Only the lower triangles of K
/// and L count, but every entry, padding included, must be finite. False if K is not positive definite.
bool factorise(MatrixRef panel);

/// Solves L' x = b for a factorised panel. `x` has paddedRows(panel.cols()) entries.
void backSubstitute(const ConstMatrixRef &panel, const double *b, double *x);

/// The upper triangular U with U U' = K^-1, on all cores. Empty if K is not positive definite.
Matrix inverseRoot(const ConstMatrixRef &covariance, const Feedback &feedback = Feedback());

}  // namespace curvekrige
