#include "curvekrige/kernels/cholesky.h"

#include <algorithm>
#include <cmath>

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/cholesky.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, 8> kTag;
constexpr Index kLanes = hn::MaxLanes(kTag);

// Takes the earlier columns out of `Count` vectors of column j, from row i down.
template <int Count>
HWY_INLINE void eliminate(double *a, Index stride, Index i, Index j) {
  hn::Vec<decltype(kTag)> sums[Count];
#pragma GCC unroll 6
  for (int v = 0; v < Count; ++v) sums[v] = hn::LoadU(kTag, a + j * stride + i + v * kLanes);
  for (const double *column = a; column != a + j * stride; column += stride) {
    const auto factor = hn::Set(kTag, column[j]);
#pragma GCC unroll 6
    for (int v = 0; v < Count; ++v)
      sums[v] = hn::NegMulAdd(hn::LoadU(kTag, column + i + v * kLanes), factor, sums[v]);
  }
#pragma GCC unroll 6
  for (int v = 0; v < Count; ++v) hn::StoreU(sums[v], kTag, a + j * stride + i + v * kLanes);
}

bool factoriseKernel(double *a, Index stride, Index rows, Index columns) {
  for (Index j = 0; j < columns; ++j) {
    const Index top = j / kLanes * kLanes;
    Index i = top;
    for (; i + 5 * kLanes <= rows; i += 5 * kLanes) eliminate<5>(a, stride, i, j);
    const Index left = (rows - i) / kLanes;
    if (left == 4) eliminate<4>(a, stride, i, j);
    if (left == 3) eliminate<3>(a, stride, i, j);
    if (left == 2) eliminate<2>(a, stride, i, j);
    if (left == 1) eliminate<1>(a, stride, i, j);
    double *column = a + j * stride;
    if (!(column[j] > 0)) return false;
    const auto scale = hn::Set(kTag, 1 / std::sqrt(column[j]));
    const auto above = hn::FirstN(kTag, j - top);
    hn::StoreU(hn::IfThenZeroElse(above, hn::Mul(hn::LoadU(kTag, column + top), scale)), kTag, column + top);
    for (i = top + kLanes; i < rows; i += kLanes)
      hn::StoreU(hn::Mul(hn::LoadU(kTag, column + i), scale), kTag, column + i);
  }
  return true;
}

// The vector that is being solved for stays in a register, as a load after a narrower store would stall.
void substituteKernel(const double *a, Index stride, Index size, const double *b, double *x) {
  const Index end = (size + kLanes - 1) / kLanes * kLanes;
  for (Index top = end - kLanes; top >= 0; top -= kLanes) {
    auto solved = hn::Zero(kTag);
    for (Index j = std::min(size, top + kLanes) - 1; j >= top; --j) {
      const double *column = a + j * stride;
      auto sum = hn::Zero(kTag);
      for (Index i = top + kLanes; i < end; i += kLanes)
        sum = hn::MulAdd(hn::LoadU(kTag, column + i), hn::LoadU(kTag, x + i), sum);
      sum = hn::SumOfLanes(kTag, hn::MulAdd(hn::LoadU(kTag, column + top), solved, sum));
      const auto value = hn::Mul(hn::Sub(hn::Set(kTag, b[j]), sum), hn::Set(kTag, 1 / column[j]));
      const auto lane = hn::AndNot(hn::FirstN(kTag, j - top), hn::FirstN(kTag, j - top + 1));
      solved = hn::IfThenElse(lane, value, solved);
    }
    hn::StoreU(solved, kTag, x + top);
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "curvekrige/core/require.h"
namespace curvekrige {

HWY_EXPORT(factoriseKernel);
HWY_EXPORT(substituteKernel);

namespace {

// Multiples of the product's block, which is at most 24 by 8. The multiples themselves are round choices.
constexpr Index kStripWidth = 48;
constexpr Index kRowsPerTask = 480;

// Finishes the columns from `first` in rows up to `end`, given all earlier columns.
bool factoriseStrip(MatrixRef &panel, Index first, Index end, Feedback *threads) {
  const Index width = std::min(kStripWidth, panel.cols() - first);
  const auto update = [&](Index offset, Index rows) {
    multiply(panel.block(first + offset, 0, rows, first), panel.block(first, 0, width, first),
             panel.block(first + offset, first, rows, width),
             {.transposeRight = true, .update = ProductOptions::Update::Subtract});
  };
  if (first > 0 && threads) parallelChunks(end - first, kRowsPerTask, *threads, update);
  if (first > 0 && !threads) update(0, end - first);
  return HWY_DYNAMIC_DISPATCH(factoriseKernel)(&panel(first, first), panel.outerStride(), end - first, width);
}

}  // namespace

bool factorise(MatrixRef panel) {
  requireCount(panel.rows(), paddedRows(std::max(panel.rows(), panel.cols())),
               "A panel needs padded rows, and no fewer than its columns");
  for (Index first = 0; first < panel.cols(); first += kStripWidth)
    if (!factoriseStrip(panel, first, panel.rows(), nullptr)) return false;
  return true;
}

void backSubstitute(const ConstMatrixRef &panel, const double *b, double *x) {
  HWY_DYNAMIC_DISPATCH(substituteKernel)(panel.data(), panel.outerStride(), panel.cols(), b, x);
}

Matrix inverseRoot(const ConstMatrixRef &covariance, const Feedback &feedback) {
  requireCount(covariance.cols(), covariance.rows(), "A covariance needs as many columns as rows");
  const Index size = covariance.rows(), padded = paddedRows(size);
  Matrix storage = Matrix::Zero(2 * padded, size);
  storage.topRows(size) = covariance;
  storage.middleRows(padded, size).setIdentity();
  MatrixRef panel(storage);
  Quiet quiet(feedback);
  for (Index first = 0; first < size; first += kStripWidth) {
    const Index end =
        padded + std::min(padded, first + kStripWidth);  // the rest of the identity is zero here
    if (!factoriseStrip(panel, first, end, size > kRowsPerTask ? &quiet : nullptr)) return {};
  }
  return storage.middleRows(padded, size);
}

}  // namespace curvekrige
#endif
