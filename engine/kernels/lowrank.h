// Matrices whose rows are nearly dependent, as the kriging weights of neighbouring cells are.
//
// Columns of A G, for test columns G, are made orthonormal one batch after another, until the next batch lies
// within the span Q of those before. Then A B is Q (Q'A B), for any B that is like G (Halko, Martinsson and
// Tropp 2011, SIAM Review 53, section 4.4). Q does not depend on B, so a column of the product has the same
// bits whichever others are asked for.
#pragma once

#include "curvekrige/kernels/singles.h"

namespace curvekrige {

/// Test data, with a column for each step of rank that is tried: 1 or -1 at random, the same on every
/// platform.
Matrix testSigns(Index rows);

/// Q, which leaves less than `tolerance` of a product of the finite `matrix` with data like the tests, in the
/// worst row. It is empty if the rank is too high to save work.
Matrix lowRankBasis(const ConstMatrixRef &matrix, const ConstMatrixRef &tests, double tolerance);

/// The weights that some places give to the rows of a table.
struct LowRankWeights {
  Matrix basis;    ///< Q: places by rank. If it is empty, `reduced` holds the weights themselves
  Matrix reduced;  ///< Q'A, with a column for each of `rows`
  Indices rows;    ///< Of the table, in increasing order. Empty for its first reduced.cols()

  /// Of a lower rank if it can be, to within `tolerance` of the deviation of a table's centred values.
  LowRankWeights compressed(double tolerance) const;
  Matrix expanded() const;
  Matrix times(const Matrix &table) const;
};

/// Stations by columns, in single precision.
struct SingleTable {
  Singles values;
  bool isTransposed = false;  ///< That suits weights that name a few of the stations

  Index stations() const { return isTransposed ? values.cols() : values.rows(); }
  Index columns() const { return isTransposed ? values.rows() : values.cols(); }
};

/// LowRankWeights in single precision, which suits tables that are centred.
class SingleWeights {
public:
  SingleWeights() = default;
  explicit SingleWeights(const LowRankWeights &weights);

  SingleWeights ofPlaces(const Indices &places) const;
  /// Adds the weighted sums of the table's rows to `result`, which is places by the columns from `first` on.
  void addTo(SinglesRef result, const SingleTable &table, Index first) const;

private:
  Singles mBasis, mReduced;
  Indices mRows;
};

}  // namespace curvekrige
