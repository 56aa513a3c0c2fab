#include "curvekrige/kernels/rankone.h"

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/rankone.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void rankOneKernel(MatrixRef &matrix, const double *u, const double *v, const double *weights, double *sums,
                   double *squares) {
  const hn::ScalableTag<double> tag;
  const Index lanes = static_cast<Index>(hn::Lanes(tag)), rows = matrix.rows();
  for (Index c = 0; c < matrix.cols(); ++c) {
    double *column = &matrix(0, c);
    const auto factor = hn::Set(tag, v[c]);
    auto sum = hn::Zero(tag), square = sum;
    Index t = 0;
    for (; t + lanes <= rows; t += lanes) {
      const auto step = hn::LoadU(tag, u + t), entry = hn::MulAdd(factor, step, hn::LoadU(tag, column + t));
      hn::StoreU(entry, tag, column + t);
      const auto weighted = hn::Mul(entry, hn::LoadU(tag, weights + t));
      sum = hn::MulAdd(weighted, step, sum);
      square = hn::MulAdd(weighted, entry, square);
    }
    sums[c] = hn::GetLane(hn::SumOfLanes(tag, sum));
    squares[c] = hn::GetLane(hn::SumOfLanes(tag, square));
    for (; t < rows; ++t) {
      column[t] += v[c] * u[t];
      sums[c] += weights[t] * column[t] * u[t];
      squares[c] += weights[t] * column[t] * column[t];
    }
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(rankOneKernel);

void addRankOne(MatrixRef &&matrix, const Vector &u, const double *v, const Vector &weights, double *sums,
                double *squares) {
  HWY_DYNAMIC_DISPATCH(rankOneKernel)(matrix, u.data(), v, weights.data(), sums, squares);
}

}  // namespace curvekrige
#endif
