#include "curvekrige/kernels/gappy.h"

#include <algorithm>
#include <cmath>

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/gappy.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<double> kTag;
constexpr Index kWidth = hn::MaxLanes(kTag);
using Doubles = hn::Vec<decltype(kTag)>;

/// Beyond the `count` values that are left, the lanes are gaps.
HWY_INLINE Doubles loadOrGaps(const double *values, Index count) {
  if (count >= kWidth) return hn::LoadU(kTag, values);
  double padded[kWidth];
  for (Index k = 0; k < kWidth; ++k) padded[k] = k < count ? values[k] : kNoData;
  return hn::LoadU(kTag, padded);
}

void tallyKernel(const double *values, Index count, double centre, Tally &tally) {
  Doubles seen = hn::Zero(kTag), sum = seen, squares = seen, lowest = hn::Set(kTag, kInfinity),
          highest = hn::Neg(lowest);
  for (Index k = 0; k < count; k += kWidth) {
    const Doubles value = loadOrGaps(values + k, count - k);
    const auto isSeen = hn::Eq(value, value);
    const Doubles difference = hn::IfThenElseZero(isSeen, hn::Sub(value, hn::Set(kTag, centre)));
    seen = hn::Add(seen, hn::IfThenElseZero(isSeen, hn::Set(kTag, 1)));
    sum = hn::Add(sum, difference);
    squares = hn::MulAdd(difference, difference, squares);
    lowest = hn::Min(lowest, hn::IfThenElse(isSeen, value, hn::Set(kTag, kInfinity)));
    highest = hn::Max(highest, hn::IfThenElse(isSeen, value, hn::Set(kTag, -kInfinity)));
  }
  tally.add({static_cast<Index>(hn::GetLane(hn::SumOfLanes(kTag, seen))),
             hn::GetLane(hn::SumOfLanes(kTag, sum)), hn::GetLane(hn::SumOfLanes(kTag, squares)),
             hn::GetLane(hn::MinOfLanes(kTag, lowest)), hn::GetLane(hn::MaxOfLanes(kTag, highest))});
}

void countKernel(const double *values, Index count, double *counts) {
  Index k = 0;
  for (; k + kWidth <= count; k += kWidth) {
    const Doubles value = hn::LoadU(kTag, values + k),
                  seen = hn::IfThenElseZero(hn::Eq(value, value), hn::Set(kTag, 1));
    hn::StoreU(hn::Add(hn::LoadU(kTag, counts + k), seen), kTag, counts + k);
  }
  for (; k < count; ++k) counts[k] += std::isnan(values[k]) ? 0 : 1;
}

// An insertion network sorts several rows at once, without a branch. Gaps go last.
void mediansKernel(const double *const *columns, Index count, Index rows, double fewest, double *medians) {
  for (Index row = 0; row < rows; row += kWidth) {
    Doubles sorted[kMostColumnsSorted], seen = hn::Zero(kTag);
    for (Index k = 0; k < count; ++k) {
      Doubles value = loadOrGaps(columns[k] + row, rows - row);
      const auto isSeen = hn::Eq(value, value);
      seen = hn::Add(seen, hn::IfThenElseZero(isSeen, hn::Set(kTag, 1)));
      value = hn::IfThenElse(isSeen, value, hn::Set(kTag, kInfinity));
      for (Index j = 0; j < k; ++j) {
        const Doubles other = sorted[j];
        sorted[j] = hn::Min(other, value);
        value = hn::Max(other, value);
      }
      sorted[k] = value;
    }
    Doubles lower = hn::Zero(kTag), upper = lower;
    for (Index k = 0; 2 * k <= count && k < count; ++k) {
      const Doubles twice = hn::Set(kTag, static_cast<double>(2 * k));
      lower = hn::IfThenElse(hn::Gt(seen, twice), sorted[k], lower);
      upper = hn::IfThenElse(hn::Ge(seen, twice), sorted[k], upper);
    }
    double found[kWidth];
    hn::StoreU(hn::IfThenElse(hn::Ge(seen, hn::Set(kTag, fewest)),
                              hn::Mul(hn::Add(lower, upper), hn::Set(kTag, 0.5)), hn::Set(kTag, kNoData)),
               kTag, row + kWidth <= rows ? medians + row : found);
    if (row + kWidth > rows) std::copy_n(found, rows - row, medians + row);
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "curvekrige/core/parallel.h"
#include "curvekrige/core/require.h"
namespace curvekrige {
namespace {

constexpr Index kValuesARun = 100'000, kStrip = 32;

Index columnsARun(Index rows) { return 1 + kValuesARun / std::max<Index>(1, rows); }

/// Calls `body(i, j)` for all entries, in squares that stay in the cache whichever index is the faster.
template <typename Body>
void forEachInSquares(Index rows, Index columns, const Body &body) {
  forColumnRuns(kStrip * rows, (columns + kStrip - 1) / kStrip, [&](Index first, Index count) {
    for (Index left = kStrip * first; left < kStrip * (first + count); left += kStrip)
      for (Index top = 0; top < rows; top += kStrip)
        for (Index j = left; j < std::min(columns, left + kStrip); ++j)
          for (Index i = top; i < std::min(rows, top + kStrip); ++i) body(i, j);
  });
}

}  // namespace

HWY_EXPORT(tallyKernel);
HWY_EXPORT(countKernel);
HWY_EXPORT(mediansKernel);

void forColumnRuns(Index rows, Index columns, const std::function<void(Index, Index)> &body) {
  Feedback silent;
  if (columns > columnsARun(rows))
    parallelChunks(columns, columnsARun(rows), silent, body);
  else if (columns > 0)
    body(0, columns);
}

void forEachColumn(const ConstMatrixRef &matrix, const std::function<void(Index)> &body) {
  forColumnRuns(matrix.rows(), matrix.cols(), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) body(j);
  });
}

void Tally::add(const Tally &other) {
  count += other.count;
  sum += other.sum;
  squares += other.squares;
  lowest = std::min(lowest, other.lowest);
  highest = std::max(highest, other.highest);
}

Tally tallyOf(const ConstMatrixRef &values, double centre) {
  const Index rows = values.rows(), run = columnsARun(rows);
  std::vector<Tally> parts(1 + values.cols() / run);
  forColumnRuns(rows, values.cols(), [&](Index first, Index count) {
    const Index joined = values.outerStride() == rows ? count : 1;
    for (Index j = first; j < first + count; j += joined)
      HWY_DYNAMIC_DISPATCH(tallyKernel)(values.col(j).data(), joined * rows, centre, parts[first / run]);
  });
  Tally whole;
  for (const Tally &part : parts) whole.add(part);
  return whole;
}

Vector countsByRow(const ConstMatrixRef &values) {
  Vector counts = Vector::Zero(values.rows());
  for (Index j = 0; j < values.cols(); ++j)
    HWY_DYNAMIC_DISPATCH(countKernel)(values.col(j).data(), values.rows(), counts.data());
  return counts;
}

Vector countsByColumn(const ConstMatrixRef &values) {
  Vector counts(values.cols());
  forEachColumn(values, [&](Index j) {
    Tally tally;
    HWY_DYNAMIC_DISPATCH(tallyKernel)(values.col(j).data(), values.rows(), 0, tally);
    counts[j] = static_cast<double>(tally.count);
  });
  return counts;
}

Matrix rowsAsColumns(const ConstMatrixRef &matrix, const Indices &rows) {
  Matrix result(matrix.cols(), rows.size());
  forEachInSquares(std::ssize(rows), matrix.cols(),
                   [&](Index k, Index j) { result(j, k) = matrix(rows[k], j); });
  return result;
}

Matrix columnsAsRows(const ConstMatrixRef &matrix, const Indices &rows, Index count) {
  requireCount(std::ssize(rows), matrix.cols(), "Each column needs a row");
  Matrix result(count, matrix.rows());
  if (count > matrix.cols()) result.setZero();
  forEachInSquares(matrix.cols(), matrix.rows(),
                   [&](Index k, Index j) { result(rows[k], j) = matrix(j, k); });
  return result;
}

Vector mediansOfColumns(const Matrix &values, const Indices &chosen, Index fewest) {
  requireAtLeast(kMostColumnsSorted, std::ssize(chosen), "Only a few columns can be sorted side by side");
  std::vector<const double *> columns;
  columns.reserve(chosen.size());
  for (const Index j : chosen) columns.push_back(values.col(j).data());
  Vector medians(values.rows());
  const auto least = static_cast<double>(std::max<Index>(1, fewest));
  HWY_DYNAMIC_DISPATCH(mediansKernel)
  (columns.data(), std::ssize(chosen), values.rows(), least, medians.data());
  return medians;
}

}  // namespace curvekrige
#endif
