#include "curvekrige/kernels/correlation.h"

#include <algorithm>
#include <numbers>

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/correlation.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Shape = CorrelationKernel::Shape;
using Tag = hn::ScalableTag<double>;
using Pack = hn::Vec<Tag>;
constexpr Index kLanes = hn::MaxLanes(Tag());

HWY_INLINE Pack all(double value) { return hn::Set(Tag(), value); }

// exp(-u). The cap keeps later products of it away from the slow subnormal numbers.
HWY_INLINE Pack decay(Pack u) { return hn::Exp(Tag(), hn::Neg(hn::Min(u, all(100)))); }

HWY_INLINE Pack logarithm(Pack u) { return hn::Log(Tag(), hn::Max(u, all(1e-300))); }

HWY_INLINE Pack power(Pack u, double exponent) {
  const Pack raised = hn::Exp(Tag(), hn::Max(hn::Mul(logarithm(u), all(exponent)), all(-100)));
  return hn::IfThenElseZero(hn::Gt(u, all(0)), raised);
}

template <typename... Rest>
HWY_INLINE Pack polynomial(Pack u, double constant, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return all(constant);
  } else {
    return hn::MulAdd(u, polynomial(u, rest...), all(constant));
  }
}

template <Shape S>
HWY_INLINE Pack shapeOf(Pack squared, double exponent) {
  if (S == Shape::Gaussian) return decay(squared);
  const Pack u = hn::Sqrt(squared);
  if (S == Shape::Exponential) return decay(u);
  if (S == Shape::Matern32) return hn::Mul(polynomial(u, 1, 1), decay(u));
  if (S == Shape::Matern52) return hn::Mul(polynomial(u, 1, 1, 1.0 / 3), decay(u));
  if (S == Shape::Spherical) return polynomial(hn::Min(u, all(1)), 1, -1.5, 0, 0.5);
  if (S == Shape::Cubic) return polynomial(hn::Min(u, all(1)), 1, 0, -7, 8.75, 0, -3.5, 0, 0.75);
  if (S == Shape::Stable) return decay(power(u, exponent));
  if (S == Shape::NegativePower) return hn::Neg(power(u, exponent));
  if (S == Shape::Wave) {
    const Pack turn = hn::NegMulAdd(all(2), hn::Floor(hn::Mul(u, all(0.5))), u);
    const Pack pi = all(std::numbers::pi);
    return hn::IfThenElse(hn::Gt(u, all(0)), hn::Div(hn::Sin(Tag(), hn::Mul(pi, turn)), hn::Mul(pi, u)),
                          all(1));
  }
  if (S == Shape::Gneiting) {
    const Pack s = hn::Min(hn::Mul(u, all(0.301187465825)), all(1));
    Pack taper = hn::Sub(all(1), s);
    for (int i = 0; i < 3; ++i) taper = hn::Mul(taper, taper);
    return hn::Mul(polynomial(s, 1, 8, 25, 32), taper);
  }
  return logarithm(u);
}

// A short last vector is masked, or goes through a buffer, so that every entry takes the same instructions.
HWY_INLINE Pack loadSome(const double *from, Index count) {
  if (count == kLanes) return hn::LoadU(Tag(), from);
  if (!HWY_MEM_OPS_MIGHT_FAULT) return hn::MaskedLoad(hn::FirstN(Tag(), count), Tag(), from);
  HWY_ALIGN double buffer[kLanes] = {};
  std::copy_n(from, count, buffer);
  return hn::Load(Tag(), buffer);
}

HWY_INLINE void storeSome(Pack values, Index count, double *to) {
  if (count == kLanes) return hn::StoreU(values, Tag(), to);
  if (!HWY_MEM_OPS_MIGHT_FAULT) return hn::BlendedStore(values, hn::FirstN(Tag(), count), Tag(), to);
  HWY_ALIGN double buffer[kLanes];
  hn::Store(values, Tag(), buffer);
  std::copy_n(buffer, count, to);
}

template <Shape S, bool WithCovariates>
HWY_NOINLINE HWY_FLATTEN void fill(const CorrelationKernel &given, const CovariateKernel *extra,
                                   const PointsRef &a, const PointsRef &b, MatrixRef &result) {
  const CorrelationKernel k = given;  // a copy cannot alias the result, so it stays in registers
  const double *ax = a.data(), *ay = ax + a.outerStride(), *az = ay + a.outerStride();
  const double *bx = b.data(), *by = bx + b.outerStride(), *bz = by + b.outerStride();
  const Index rows = a.rows(), columns = b.rows(), stride = result.outerStride();
  const double perSlope = WithCovariates ? k.sill / (extra->unit * extra->unit) : 0;
  for (Index i = 0; i < rows; i += kLanes) {
    const Index count = std::min(kLanes, rows - i),
                end = k.lowerOnly ? std::min(columns, i + kLanes) : columns;
    const Pack x = loadSome(ax + i, count), y = loadSome(ay + i, count), z = loadSome(az + i, count);
    double *out = result.data() + i;
    for (Index j = 0; j < end; ++j, out += stride) {
      const Pack dx = hn::Sub(x, all(bx[j])), dy = hn::Sub(y, all(by[j])), dz = hn::Sub(z, all(bz[j]));
      const Pack apart = hn::MulAdd(dx, dx, hn::MulAdd(dy, dy, hn::Mul(dz, dz)));
      const Pack along = hn::MulAdd(all(k.plane[0]), dx, hn::Mul(all(k.plane[1]), dy));
      const Pack across = hn::MulAdd(all(k.plane[2]), dx, hn::Mul(all(k.plane[3]), dy));
      const Pack up = hn::Mul(all(k.vertical), dz);
      const auto same = hn::Le(apart, all(k.samePlace * k.samePlace));
      Pack squared =
          hn::IfThenZeroElse(same, hn::MulAdd(along, along, hn::MulAdd(across, across, hn::Mul(up, up))));
      Pack sill = all(k.sill);
      if constexpr (WithCovariates) {
        const auto valuesOf = [&](Index column) { return loadSome(extra->a.col(column).data() + i, count); };
        for (const auto &[column, weight] : extra->weights) {
          const Pack step = hn::Mul(hn::Sub(valuesOf(column), all(extra->b(j, column))), all(weight));
          squared = hn::MulAdd(step, step, squared);
        }
        if (extra->slope >= 0)
          sill = hn::Mul(hn::Sub(valuesOf(extra->slope), all(extra->centre)),
                         all(perSlope * (extra->b(j, extra->slope) - extra->centre)));
      }
      Pack value = hn::MulAdd(sill, shapeOf<S>(squared, k.exponent), hn::IfThenElseZero(same, all(k.nugget)));
      if (k.add) value = hn::Add(value, loadSome(out, count));
      storeSome(value, count, out);
    }
  }
}

template <bool With>
constexpr std::array kFills{
    fill<Shape::Exponential, With>,   fill<Shape::Matern32, With>,  fill<Shape::Matern52, With>,
    fill<Shape::Gaussian, With>,      fill<Shape::Spherical, With>, fill<Shape::Wave, With>,
    fill<Shape::Stable, With>,        fill<Shape::Cubic, With>,     fill<Shape::Gneiting, With>,
    fill<Shape::NegativePower, With>, fill<Shape::Logarithm, With>};

void correlateKernel(const CorrelationKernel &kernel, const CovariateKernel *covariates, const PointsRef &a,
                     const PointsRef &b, MatrixRef &result) {
  (covariates ? kFills<true> : kFills<false>)[static_cast<size_t>(kernel.shape)](kernel, covariates, a, b,
                                                                                 result);
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "curvekrige/core/require.h"
namespace curvekrige {

HWY_EXPORT(correlateKernel);

namespace {

void dispatch(const CorrelationKernel &kernel, const CovariateKernel *covariates, const PointsRef &a,
              const PointsRef &b, MatrixRef &result) {
  requireAtLeast(result.rows(), a.rows(), "The correlations need a row per point of the first set");
  requireAtLeast(result.cols(), b.rows(), "The correlations need a column per point of the second set");
  HWY_DYNAMIC_DISPATCH(correlateKernel)(kernel, covariates, a, b, result);
}

}  // namespace

// NOLINTBEGIN(performance-unnecessary-value-param): views that are written through
void correlate(const CorrelationKernel &kernel, const PointsRef &a, const PointsRef &b, MatrixRef result) {
  dispatch(kernel, nullptr, a, b, result);
}

void correlate(const CorrelationKernel &kernel, const CovariateKernel &covariates, const PointsRef &a,
               const PointsRef &b, MatrixRef result) {
  dispatch(kernel, covariates.weights.empty() && covariates.slope < 0 ? nullptr : &covariates, a, b, result);
}
// NOLINTEND(performance-unnecessary-value-param)

}  // namespace curvekrige
#endif
