#include "curvekrige/kernels/lanes.h"

#include <algorithm>

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/lanes.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, kLanes> kTag;
constexpr Index kWidth = hn::MaxLanes(kTag), kParts = kLanes / kWidth;  // the vectors that hold one time
constexpr double kTiny = 1e-100;  // keeps fading sums off the slow, subnormal numbers
using Part = hn::Vec<decltype(kTag)>;

HWY_INLINE Part partOf(const double *lanes, Index time, Index part) {
  return hn::LoadU(kTag, lanes + kLanes * time + kWidth * part);
}

HWY_INLINE void setPart(double *lanes, Index time, Index part, Part value) {
  hn::StoreU(value, kTag, lanes + kLanes * time + kWidth * part);
}

struct OneTime {
  HWY_INLINE explicit OneTime(double value = 0) {
    for (Part &part : parts) part = hn::Set(kTag, value);
  }
  HWY_INLINE Part &operator[](Index part) { return parts[part]; }

  Part parts[kParts];
};

void curvesKernel(double *series, Index times, const double *coefficients, const double *shapes,
                  Index count) {
  for (Index t = 0; t < times; ++t) {
    OneTime sum;
    for (Index k = 0; k < count; ++k) {
      const Part shape = hn::Set(kTag, shapes[k * times + t]);
      for (Index p = 0; p < kParts; ++p) sum[p] = hn::MulAdd(partOf(coefficients, k, p), shape, sum[p]);
    }
    for (Index p = 0; p < kParts; ++p) setPart(series, t, p, sum[p]);
  }
}

void sumsKernel(const double *series, Index times, const double *shapes, Index count, double *sums) {
  constexpr Index kTimesAtOnce = 128;  // which stay in the first-level cache
  for (Index first = 0; first < times; first += kTimesAtOnce) {
    const Index end = std::min(times, first + kTimesAtOnce);
    for (Index k = 0; k < count; k += 2) {
      const double *one = shapes + k * times, *other = shapes + std::min(k + 1, count - 1) * times;
      OneTime ofOne, ofOther;
      for (Index t = first; t < end; ++t) {
        for (Index p = 0; p < kParts; ++p) {
          ofOne[p] = hn::MulAdd(partOf(series, t, p), hn::Set(kTag, one[t]), ofOne[p]);
          ofOther[p] = hn::MulAdd(partOf(series, t, p), hn::Set(kTag, other[t]), ofOther[p]);
        }
      }
      for (Index p = 0; p < kParts; ++p) {
        setPart(sums, k, p, hn::Add(partOf(sums, k, p), ofOne[p]));
        if (k + 1 < count) setPart(sums, k + 1, p, hn::Add(partOf(sums, k + 1, p), ofOther[p]));
      }
    }
  }
}

void whitenKernel(double *series, Index times, const double *steps) {
  OneTime forecast;
  for (Index t = 0; t < times; ++t) {
    const Part root = hn::Set(kTag, steps[3 * t]), kept = hn::Set(kTag, steps[3 * t + 1]),
               taken = hn::Set(kTag, steps[3 * t + 2]);
    for (Index p = 0; p < kParts; ++p) {
      const Part value = partOf(series, t, p);
      setPart(series, t, p, hn::Mul(root, hn::Sub(value, forecast[p])));
      forecast[p] = hn::MulAdd(kept, forecast[p], hn::Mul(taken, value));
    }
  }
}

void transposedKernel(double *series, Index times, const double *steps) {
  OneTime later;
  for (Index t = times - 1; t >= 0; --t) {
    const Part root = hn::Set(kTag, steps[3 * t]), kept = hn::Set(kTag, steps[3 * t + 1]),
               taken = hn::Set(kTag, steps[3 * t + 2]);
    for (Index p = 0; p < kParts; ++p) {
      const Part value = hn::Mul(root, partOf(series, t, p));
      setPart(series, t, p, hn::MulAdd(taken, later[p], value));
      later[p] = hn::MulSub(kept, later[p], value);
    }
  }
}

// With the prior variance as a ratio a / b, a step is linear in both, and no division waits for another.
void factorKernel(const double *decays, Index times, double variance, double *gains, double *variances) {
  constexpr Index kStepsUnscaled = 4;  // in which b cannot overflow
  OneTime above(variance), below(1);
  for (Index t = 0; t < times; ++t) {
    const Part decay = hn::Set(kTag, decays[t]), square = hn::Mul(decay, decay),
               fresh = hn::Set(kTag, variance * (1 - decays[t] * decays[t]) + kTiny);
    for (Index p = 0; p < kParts; ++p) {
      const Part before = above[p];
      below[p] = hn::MulAdd(before, partOf(variances, t, p), below[p]);
      above[p] = hn::MulAdd(fresh, below[p], hn::Mul(square, before));
      const Part share = hn::Div(before, above[p]);
      setPart(gains, t, p, hn::Mul(decay, share));
      setPart(variances, t, p, hn::Mul(fresh, share));
      if (t % kStepsUnscaled != 0) continue;
      above[p] = hn::Div(above[p], below[p]);
      below[p] = hn::Set(kTag, 1);
    }
  }
}

void bridgeKernel(double *series, Index times, const double *gains, const double *variances) {
  OneTime carried;
  for (Index t = 0; t < times; ++t) {
    for (Index p = 0; p < kParts; ++p) {
      const Part value = hn::Add(partOf(series, t, p), hn::Set(kTag, kTiny)), gain = partOf(gains, t, p);
      setPart(series, t, p, hn::Mul(hn::Add(carried[p], value), partOf(variances, t, p)));
      carried[p] = hn::MulAdd(carried[p], gain, hn::Mul(value, gain));
    }
  }
  for (Index t = times - 1; t >= 0; --t) {
    for (Index p = 0; p < kParts; ++p) {
      carried[p] = hn::MulAdd(partOf(gains, t, p), carried[p], partOf(series, t, p));
      setPart(series, t, p, carried[p]);
    }
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "curvekrige/core/require.h"
namespace curvekrige {

HWY_EXPORT(curvesKernel);
HWY_EXPORT(sumsKernel);
HWY_EXPORT(whitenKernel);
HWY_EXPORT(transposedKernel);
HWY_EXPORT(factorKernel);
HWY_EXPORT(bridgeKernel);

void setToCurves(LanesRef series, const Lanes &coefficients, const Matrix &shapes) {
  requireCount(shapes.rows(), series.cols(), "The shapes need a row per time");
  requireCount(coefficients.cols(), shapes.cols(), "Each shape needs coefficients");
  HWY_DYNAMIC_DISPATCH(curvesKernel)
  (series.data(), series.cols(), coefficients.data(), shapes.data(), shapes.cols());
}

Lanes sumsAlong(const LanesRef &series, const Matrix &shapes) {
  requireCount(shapes.rows(), series.cols(), "The shapes need a row per time");
  Lanes sums = Lanes::Zero(kLanes, shapes.cols());
  HWY_DYNAMIC_DISPATCH(sumsKernel)(series.data(), series.cols(), shapes.data(), shapes.cols(), sums.data());
  return sums;
}

void whitenLanes(LanesRef series, const Eigen::Matrix3Xd &steps) {
  requireCount(steps.cols(), series.cols(), "A filter needs a step per time");
  HWY_DYNAMIC_DISPATCH(whitenKernel)(series.data(), series.cols(), steps.data());
}

void whitenLanesTransposed(LanesRef series, const Eigen::Matrix3Xd &steps) {
  requireCount(steps.cols(), series.cols(), "A filter needs a step per time");
  HWY_DYNAMIC_DISPATCH(transposedKernel)(series.data(), series.cols(), steps.data());
}

Bridges::Bridges(const Vector &decays, double variance, Lanes precisions)
    : mGains(kLanes, decays.size()), mVariances(std::move(precisions)) {
  requireCount(mVariances.cols(), decays.size(), "Each time needs precisions");
  HWY_DYNAMIC_DISPATCH(factorKernel)
  (decays.data(), decays.size(), variance, mGains.data(), mVariances.data());
}

void Bridges::apply(Lanes &series) const {
  requireCount(series.cols(), mGains.cols(), "The series need a column per time");
  HWY_DYNAMIC_DISPATCH(bridgeKernel)(series.data(), series.cols(), mGains.data(), mVariances.data());
}

Lanes Bridges::variances() const {
  Lanes result = mVariances;
  for (Index t = result.cols() - 2; t >= 0; --t)
    result.col(t) += mGains.col(t).cwiseAbs2().cwiseProduct(result.col(t + 1));
  return result;
}

}  // namespace curvekrige
#endif
