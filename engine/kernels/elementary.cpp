#include "curvekrige/kernels/elementary.h"

#include <algorithm>

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/elementary.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

enum class Elementary { Logarithm, Exponential, SquareRoot };

// The last, short vector goes through a buffer, so that every entry takes the same instructions.
template <Elementary Function>
HWY_INLINE void applyToAll(float *values, Index count, float shift) {
  const hn::ScalableTag<float> tag;
  constexpr auto kLanes = static_cast<Index>(hn::MaxLanes(hn::ScalableTag<float>()));
  HWY_ALIGN float buffer[kLanes] = {};
  for (Index first = 0; first < count; first += kLanes) {
    const Index size = std::min(kLanes, count - first);
    float *at = size == kLanes ? values + first : buffer;
    if (size < kLanes) std::copy_n(values + first, size, buffer);
    const auto given = hn::LoadU(tag, at);
    if constexpr (Function == Elementary::Logarithm)
      hn::StoreU(hn::Log(tag, hn::Add(given, hn::Set(tag, shift))), tag, at);
    if constexpr (Function == Elementary::Exponential) hn::StoreU(hn::Exp(tag, given), tag, at);
    if constexpr (Function == Elementary::SquareRoot)
      hn::StoreU(hn::Sqrt(hn::Max(given, hn::Zero(tag))), tag, at);
    if (size < kLanes) std::copy_n(buffer, size, values + first);
  }
}

HWY_FLATTEN void logarithmKernel(float *values, Index count, float shift) {
  applyToAll<Elementary::Logarithm>(values, count, shift);
}
HWY_FLATTEN void exponentialKernel(float *values, Index count) {
  applyToAll<Elementary::Exponential>(values, count, 0);
}
HWY_FLATTEN void squareRootKernel(float *values, Index count) {
  applyToAll<Elementary::SquareRoot>(values, count, 0);
}

void widenKernel(const float *values, Index count, double factor, double offset, double *result) {
  const hn::ScalableTag<double> wide;
  const hn::Rebind<float, decltype(wide)> half;
  constexpr auto kLanes = static_cast<Index>(hn::MaxLanes(hn::ScalableTag<double>()));
  Index k = 0;
  for (; k + kLanes <= count; k += kLanes) {
    const auto scaled = hn::Mul(hn::PromoteTo(wide, hn::LoadU(half, values + k)), hn::Set(wide, factor));
    hn::StoreU(hn::Add(scaled, hn::Set(wide, offset)), wide, result + k);
  }
  for (; k < count; ++k) result[k] = factor * values[k] + offset;
}

void narrowKernel(const double *values, Index count, float *result) {
  const hn::ScalableTag<double> wide;
  const hn::Rebind<float, decltype(wide)> half;
  constexpr auto kLanes = static_cast<Index>(hn::MaxLanes(hn::ScalableTag<double>()));
  Index k = 0;
  for (; k + kLanes <= count; k += kLanes)
    hn::StoreU(hn::DemoteTo(half, hn::LoadU(wide, values + k)), half, result + k);
  for (; k < count; ++k) result[k] = static_cast<float>(values[k]);
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(logarithmKernel);
HWY_EXPORT(exponentialKernel);
HWY_EXPORT(squareRootKernel);
HWY_EXPORT(widenKernel);
HWY_EXPORT(narrowKernel);

void takeLogarithms(float *values, Index count, float shift) {
  HWY_DYNAMIC_DISPATCH(logarithmKernel)(values, count, shift);
}
void takeExponentials(float *values, Index count) { HWY_DYNAMIC_DISPATCH(exponentialKernel)(values, count); }
void takeSquareRoots(float *values, Index count) { HWY_DYNAMIC_DISPATCH(squareRootKernel)(values, count); }
void widen(const float *values, Index count, double factor, double offset, double *result) {
  HWY_DYNAMIC_DISPATCH(widenKernel)(values, count, factor, offset, result);
}
void narrow(const double *values, Index count, float *result) {
  HWY_DYNAMIC_DISPATCH(narrowKernel)(values, count, result);
}

}  // namespace curvekrige
#endif
