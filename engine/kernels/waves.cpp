#include "curvekrige/kernels/waves.h"

#include <numbers>

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/waves.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

HWY_FLATTEN void wavesKernel(const PointsRef &points, const ConstMatrixRef &covariates,
                             const PointsRef &frequencies, const ConstMatrixRef &covariateFrequencies,
                             MatrixRef &result) {
  const hn::CappedTag<double, 8> tag;
  const auto lanes = static_cast<Index>(hn::Lanes(tag));
  const double *x = points.data(), *y = x + points.outerStride(), *z = y + points.outerStride();
  for (Index j = 0, rows = points.rows(); j < frequencies.rows(); ++j) {
    const auto east = hn::Set(tag, frequencies(j, 0)), north = hn::Set(tag, frequencies(j, 1)),
               up = hn::Set(tag, frequencies(j, 2));
    double *cosines = &result(0, 2 * j), *sines = &result(0, 2 * j + 1);
    for (Index i = 0; i < rows; i += lanes) {
      auto turns = hn::MulAdd(east, hn::LoadU(tag, x + i),
                              hn::MulAdd(north, hn::LoadU(tag, y + i), hn::Mul(up, hn::LoadU(tag, z + i))));
      for (Index k = 0; k < covariateFrequencies.cols(); ++k)
        turns = hn::MulAdd(hn::Set(tag, covariateFrequencies(j, k)),
                           hn::LoadU(tag, covariates.col(k).data() + i), turns);
      const auto angle = hn::Mul(hn::Sub(turns, hn::Round(turns)), hn::Set(tag, 2 * std::numbers::pi));
      hn::StoreU(hn::Cos(tag, angle), tag, cosines + i);
      hn::StoreU(hn::Sin(tag, angle), tag, sines + i);
    }
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(wavesKernel);

void evaluateWaves(const PointsRef &points, const PointsRef &frequencies, MatrixRef &&result) {
  evaluateWaves(points, Matrix(), frequencies, Matrix(), std::move(result));
}

void evaluateWaves(const PointsRef &points, const ConstMatrixRef &covariates, const PointsRef &frequencies,
                   const ConstMatrixRef &covariateFrequencies, MatrixRef &&result) {
  HWY_DYNAMIC_DISPATCH(wavesKernel)(points, covariates, frequencies, covariateFrequencies, result);
}

}  // namespace curvekrige
#endif
