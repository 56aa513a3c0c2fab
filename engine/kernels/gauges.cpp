#include "curvekrige/kernels/gauges.h"

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/gauges.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Saved models depend on these. They are round choices.
constexpr float kNetworkWeight = 0.02F;
constexpr float kSmall = 0.05F;  // of r, added before a logarithm

constexpr hn::CappedTag<float, GaugeGroup::kPlaces> kTag;
constexpr Index kLanes = hn::MaxLanes(kTag);
using Lanes = hn::Vec<decltype(kTag)>;

HWY_INLINE Lanes rootOf(Lanes values) { return hn::Sqrt(hn::Max(values, hn::Zero(kTag))); }

struct WeightedMeans {
  Lanes weight, root, square, wet, spread;
};

HWY_INLINE void addGauge(Lanes weight, const float *sums, WeightedMeans &means) {
  means.weight = hn::MulAdd(weight, hn::Set(kTag, sums[GaugeGroup::kCount]), means.weight);
  means.root = hn::MulAdd(weight, hn::Set(kTag, sums[GaugeGroup::kRoot]), means.root);
  means.square = hn::MulAdd(weight, hn::Set(kTag, sums[GaugeGroup::kSquare]), means.square);
  means.wet = hn::MulAdd(weight, hn::Set(kTag, sums[GaugeGroup::kWet]), means.wet);
}

HWY_INLINE void divideByWeight(WeightedMeans &means) {
  const Lanes inverse = hn::Div(hn::Set(kTag, 1), means.weight);
  means.root = hn::Mul(means.root, inverse);
  means.square = hn::Mul(means.square, inverse);
  means.wet = hn::Mul(means.wet, inverse);
  means.spread = rootOf(hn::NegMulAdd(means.root, means.root, means.square));
}

HWY_FLATTEN void describeKernel(const GaugeGroup &group, const float *sums, const float *kriged,
                                const float *totals, Singles &features, Index first) {
  using enum GaugeGroup::Feature;
  constexpr Index kPlaces = GaugeGroup::kPlaces;
  const Index count = std::ssize(group.gauges), stride = features.rows();
  for (Index place = 0; place < kPlaces; place += kLanes) {
    const auto total = [&](Index sum) HWY_ATTR {
      return hn::Max(hn::LoadU(kTag, totals + sum * kPlaces + place), hn::Zero(kTag));
    };
    WeightedMeans network{hn::Add(total(GaugeGroup::kCount), hn::Set(kTag, 1e-6F)), total(GaugeGroup::kRoot),
                          total(GaugeGroup::kSquare), total(GaugeGroup::kWet), hn::Zero(kTag)};
    divideByWeight(network);
    const Lanes prior = hn::Set(kTag, kNetworkWeight);
    WeightedMeans near{prior, hn::Mul(prior, network.root), hn::Mul(prior, network.square),
                       hn::Mul(prior, network.wet), hn::Zero(kTag)},
        wide = near;
    for (Index k = 0; k < count; ++k) {
      const float *own = sums + GaugeGroup::kSums * group.gauges[k];
      addGauge(hn::LoadU(kTag, group.near.data() + k * kPlaces + place), own, near);
      addGauge(hn::LoadU(kTag, group.wide.data() + k * kPlaces + place), own, wide);
    }
    divideByWeight(near);
    divideByWeight(wide);

    float *row = features.data() + first + place;
    const auto put = [&](Index feature, Lanes values)
                         HWY_ATTR { hn::StoreU(values, kTag, row + feature * stride); };
    const auto putLogarithm = [&](Index feature, Lanes values) HWY_ATTR {
      put(feature, hn::Log(kTag, hn::Add(values, hn::Set(kTag, kSmall))));
    };
    const Lanes krigedRoot = rootOf(hn::LoadU(kTag, kriged + place));
    put(kDeviationConstant, hn::Set(kTag, 1));
    put(kDeviationNearWet, near.wet);
    putLogarithm(kLogNearSpread, near.spread);
    putLogarithm(kLogWideSpread, wide.spread);
    putLogarithm(kLogNearRoot, near.root);
    putLogarithm(kLogNetworkSpread, network.spread);
    putLogarithm(kLogNearWeight, near.weight);
    putLogarithm(kLogKrigedRoot, krigedRoot);
    put(kCentreConstant, hn::Set(kTag, 1));
    put(kKrigedRoot, krigedRoot);
    put(kNearRoot, near.root);
    put(kNearWet, near.wet);
    put(kRootOfNearSquare, rootOf(near.square));
    put(kRootOfNearWet, rootOf(near.wet));
    put(kNearSpread, near.spread);
    put(kWideRoot, wide.root);
    put(kWideWet, wide.wet);
    put(kWideSpread, wide.spread);
    put(kNetworkWet, network.wet);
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
      sum = hn::MulAdd(hn::Set(kTag, coefficients[k]), held, sum);
    }
    hn::StoreU(sum, kTag, result + row);
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(describeKernel);
HWY_EXPORT(weighKernel);

void describeGauges(const GaugeGroup &group, const float *sums, const float *kriged, const float *totals,
                    Singles &features, Index first) {
  HWY_DYNAMIC_DISPATCH(describeKernel)(group, sums, kriged, totals, features, first);
}

void weighFeatures(const ConstSinglesRef &features, const float *coefficients, const float *low,
                   const float *high, float *result) {
  HWY_DYNAMIC_DISPATCH(weighKernel)(features, coefficients, low, high, result);
}

}  // namespace curvekrige
#endif
