#include "curvekrige/kernels/gauges.h"

#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/gauges.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr Index kPlaces = GaugeGroup::kPlaces, kSums = GaugeGroup::kSums;
constexpr hn::CappedTag<float, kPlaces> kTag;
constexpr Index kLanes = hn::MaxLanes(kTag);
using Lanes = hn::Vec<decltype(kTag)>;

template <typename T>
HWY_INLINE void sumLanes(const Indices &gauges, const T *weights, const T *values, Singles &sums,
                         Index first) {
  constexpr hn::CappedTag<T, kPlaces> kOwn;
  const Index stride = sums.rows();
  for (Index place = 0; place < kPlaces; place += static_cast<Index>(hn::MaxLanes(kOwn))) {
    hn::Vec<decltype(kOwn)> found[2 * kSums];
#pragma GCC unroll 8
    for (auto &sum : found) sum = hn::Zero(kOwn);
    for (const T *next = weights + place; const Index gauge : gauges) {
      const auto near = hn::LoadU(kOwn, next), wide = hn::LoadU(kOwn, next + kPlaces);
      next += 2 * kPlaces;
#pragma GCC unroll 4
      for (Index k = 0; k < kSums; ++k) {
        const auto value = hn::Set(kOwn, values[kSums * gauge + k]);
        found[k] = hn::MulAdd(near, value, found[k]);
        found[kSums + k] = hn::MulAdd(wide, value, found[kSums + k]);
      }
    }
#pragma GCC unroll 8
    for (Index k = 0; k < 2 * kSums; ++k) {
      float *result = sums.data() + k * stride + first + place;
      if constexpr (std::is_same_v<T, float>) {
        hn::StoreU(found[k], kOwn, result);
      } else {
        const hn::Rebind<float, decltype(kOwn)> half;
        hn::StoreU(hn::DemoteTo(half, found[k]), half, result);
      }
    }
  }
}

void sumDoublesKernel(const GaugeGroup &group, const double *values, Singles &sums, Index first) {
  sumLanes(group.gauges, group.weights.data(), values, sums, first);
}

void sumSinglesKernel(const GaugeGroup &group, const float *values, Singles &sums, Index first) {
  sumLanes(group.gauges, group.singleWeights.data(), values, sums, first);
}

HWY_INLINE Lanes rootOf(Lanes values) { return hn::Sqrt(hn::Max(values, hn::Zero(kTag))); }
HWY_INLINE Lanes spreadOf(Lanes root, Lanes square) { return rootOf(hn::Sub(square, hn::Mul(root, root))); }

void networkKernel(Singles &totals) {
  using enum GaugeGroup::Sum;
  for (Index row = 0; row < totals.rows(); row += kLanes) {
    const Lanes inverse =
        hn::Div(hn::Set(kTag, 1), hn::Add(hn::LoadU(kTag, &totals(row, kCount)), hn::Set(kTag, 1e-6F)));
    for (const Index sum : {kRoot, kSquare, kWet})
      hn::StoreU(hn::Mul(hn::Max(hn::LoadU(kTag, &totals(row, sum)), hn::Zero(kTag)), inverse), kTag,
                 &totals(row, sum));
    hn::StoreU(spreadOf(hn::LoadU(kTag, &totals(row, kRoot)), hn::LoadU(kTag, &totals(row, kSquare))), kTag,
               &totals(row, GaugeGroup::kNetworkLogSpread));
  }
}

// All but the logarithms.
HWY_FLATTEN void describeKernel(const Singles &sums, const Singles &network, Index rows, Singles &features) {
  using enum GaugeGroup::Feature;
  constexpr Index kCount = GaugeGroup::kCount, kRoot = GaugeGroup::kRoot, kSquare = GaugeGroup::kSquare,
                  kWet = GaugeGroup::kWet;
  const Lanes one = hn::Set(kTag, 1),
              prior = hn::Set(kTag, 0.02F);  // the network's weight, which saved models need
  const Index stride = features.rows();
  const float *ownSums = sums.data(), *ofNetwork = network.data();
  float *result = features.data();
  for (Index row = 0; row < rows; row += kLanes) {
    const auto get = [&](const float *table, Index column)
                         HWY_ATTR { return hn::LoadU(kTag, table + column * stride + row); };
    const auto put = [&](Index feature, Lanes values)
                         HWY_ATTR { hn::StoreU(values, kTag, result + feature * stride + row); };
    const Lanes weight = hn::Add(get(ownSums, kCount), prior), near = hn::Div(one, weight),
                wide = hn::Div(one, hn::Add(get(ownSums, kSums + kCount), prior));
    const auto mean = [&](Index first, Index sum, Lanes inverse) HWY_ATTR {
      return hn::Mul(hn::Add(get(ownSums, first + sum), hn::Mul(prior, get(ofNetwork, sum))), inverse);
    };
    const Lanes root = mean(0, kRoot, near), square = mean(0, kSquare, near), wet = mean(0, kWet, near),
                spread = spreadOf(root, square), wideRoot = mean(kSums, kRoot, wide),
                wideSpread = spreadOf(wideRoot, mean(kSums, kSquare, wide)),
                krigedRoot = rootOf(get(result, kKrigedRoot));
    put(kDeviationConstant, one);
    put(kDeviationNearWet, wet);
    put(kLogNearSpread, spread);
    put(kLogWideSpread, wideSpread);
    put(kLogNearRoot, root);
    put(kLogNetworkSpread, get(ofNetwork, GaugeGroup::kNetworkLogSpread));
    put(kLogNearWeight, weight);
    put(kLogKrigedRoot, krigedRoot);
    put(kCentreConstant, one);
    put(kKrigedRoot, krigedRoot);
    put(kNearRoot, root);
    put(kNearWet, wet);
    put(kRootOfNearSquare, rootOf(square));
    put(kRootOfNearWet, rootOf(wet));
    put(kNearSpread, spread);
    put(kWideRoot, wideRoot);
    put(kWideWet, mean(kSums, kWet, wide));
    put(kWideSpread, wideSpread);
    put(kNetworkWet, get(ofNetwork, GaugeGroup::kNetworkMeanWet));
  }
}

void weighKernel(const ConstSinglesRef &features, const float *coefficients, const float *low,
                 const float *high, float *result) {
  const Index rows = features.rows(), columns = features.cols(), stride = features.outerStride();
  for (Index row = 0; row < rows; row += kLanes) {
    Lanes sum = hn::Zero(kTag);
    const float *next = features.data() + row;
    for (Index k = 0; k < columns; ++k, next += stride) {
      const Lanes held =
          hn::Min(hn::Max(hn::LoadU(kTag, next), hn::Set(kTag, low[k])), hn::Set(kTag, high[k]));
      sum = hn::Add(sum, hn::Mul(hn::Set(kTag, coefficients[k]), held));
    }
    hn::StoreU(sum, kTag, result + row);
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(sumDoublesKernel);
HWY_EXPORT(sumSinglesKernel);
HWY_EXPORT(networkKernel);
HWY_EXPORT(describeKernel);
HWY_EXPORT(weighKernel);

namespace {

constexpr float kSmall =
    0.05F;  // of r, added before a logarithm. A round choice, on which saved models depend

}  // namespace

void sumGauges(const GaugeGroup &group, const double *values, Singles &sums, Index first) {
  HWY_DYNAMIC_DISPATCH(sumDoublesKernel)(group, values, sums, first);
}

void sumGauges(const GaugeGroup &group, const float *values, Singles &sums, Index first) {
  HWY_DYNAMIC_DISPATCH(sumSinglesKernel)(group, values, sums, first);
}

void describeNetwork(Singles &totals) {
  HWY_DYNAMIC_DISPATCH(networkKernel)(totals);
  takeLogarithms(totals.col(GaugeGroup::kNetworkLogSpread).data(), totals.rows(), kSmall);
}

void describeGauges(const Singles &sums, const Singles &network, Index rows, Singles &features) {
  using enum GaugeGroup::Feature;
  HWY_DYNAMIC_DISPATCH(describeKernel)(sums, network, rows, features);
  for (const Index feature : {kLogNearSpread, kLogWideSpread, kLogNearRoot, kLogNearWeight, kLogKrigedRoot})
    takeLogarithms(features.col(feature).data(), rows, kSmall);
}

void weighFeatures(const ConstSinglesRef &features, const float *coefficients, const float *low,
                   const float *high, float *result) {
  HWY_DYNAMIC_DISPATCH(weighKernel)(features, coefficients, low, high, result);
}

}  // namespace curvekrige
#endif
