// Passes over large matrices that have kNoData at gaps. They use all cores, read memory in its own order, and
// give the same bits on any number of threads.
#pragma once

#include <functional>

#include "curvekrige/core/types.h"

namespace curvekrige {

/// Calls `body(first, count)` for runs of `columns` that are each worth a thread. It cannot be cancelled, so
/// it is for a few operations on each of the `rows`.
void forColumnRuns(Index rows, Index columns, const std::function<void(Index, Index)> &body);
/// The same for one column at a time.
void forEachColumn(const ConstMatrixRef &matrix, const std::function<void(Index)> &body);

/// Of the values that are not gaps.
struct Tally {
  Index count = 0;
  double sum = 0, squares = 0;  ///< Of their differences from a centre
  double lowest = kInfinity, highest = -kInfinity;

  void add(const Tally &other);
};
Tally tallyOf(const ConstMatrixRef &values, double centre = 0);

/// How many values each row has, or each column.
Vector countsByRow(const ConstMatrixRef &values);
Vector countsByColumn(const ConstMatrixRef &values);

/// Each of these rows as a column.
Matrix rowsAsColumns(const ConstMatrixRef &matrix, const Indices &rows);
/// Each column as one of these rows of a matrix with `count` rows, whose others are zero.
Matrix columnsAsRows(const ConstMatrixRef &matrix, const Indices &rows, Index count);

inline constexpr Index kMostColumnsSorted = 16;
/// By row, the median of at most kMostColumnsSorted `chosen` columns, without their gaps. kNoData where a row
/// has fewer than `fewest` values.
Vector mediansOfColumns(const Matrix &values, const Indices &chosen, Index fewest);

}  // namespace curvekrige
