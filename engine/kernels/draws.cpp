#include "curvekrige/kernels/draws.h"

#include <algorithm>

#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/draws.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Places = hn::CappedTag<float, kStripPlaces>;
using Floats = hn::Vec<Places>;
constexpr Places kPlaces;
constexpr auto kWidth = static_cast<Index>(hn::MaxLanes(kPlaces));
constexpr Index kSliceFloats = kStripPlaces * kDrawsAtOnce;

enum class Source { Stored, Plain, Bounded, Square, Exponential };

template <Source From>
HWY_INLINE Floats valueAt(const DrawnCurves &curves, Index lane, Index slice, Index draw) {
  if constexpr (From == Source::Stored) {
    return hn::LoadU(kPlaces, curves.values + slice * kSliceFloats + draw * kStripPlaces + lane);
  } else {
    const Link &link = curves.link;
    const Floats centre = hn::LoadU(kPlaces, curves.centres + slice * kStripPlaces + lane);
    Floats value = hn::MulAdd(hn::LoadU(kPlaces, curves.deviations + slice * kStripPlaces + lane),
                              hn::Set(kPlaces, curves.errors[slice * kDrawsAtOnce + draw]), centre);
    if constexpr (From == Source::Plain) return value;
    if constexpr (From == Source::Square)
      value = hn::IfThenElseZero(hn::Gt(value, hn::Set(kPlaces, link.cutoff)), hn::Mul(value, value));
    if constexpr (From == Source::Exponential) {
      constexpr float kLargest = 70;  // whose exponential can still be summed
      const Floats ceiling =
          hn::Min(hn::Add(hn::Max(centre, hn::Set(kPlaces, link.highest)), hn::Set(kPlaces, link.reach)),
                  hn::Set(kPlaces, kLargest));
      value = hn::Sub(hn::Exp(kPlaces, hn::Min(value, ceiling)), hn::Set(kPlaces, link.shift));
    }
    return hn::Min(hn::Max(value, hn::Set(kPlaces, link.minimum)), hn::Set(kPlaces, link.maximum));
  }
}

template <Source From>
HWY_FLATTEN void realiseFrom(const DrawnCurves &given, Index count, float *values) {
  const DrawnCurves curves = given;  // which no store can change
  for (Index slice = 0; slice < count; ++slice)
    for (Index draw = 0; draw < kDrawsAtOnce; ++draw)
      for (Index lane = 0; lane < kStripPlaces; lane += kWidth)
        hn::StoreU(valueAt<From>(curves, lane, slice, draw), kPlaces,
                   values + slice * kSliceFloats + draw * kStripPlaces + lane);
}

template <Reduction::Kind Kind>
HWY_INLINE void accumulate(Floats excess, Floats weight, Floats position, Floats &total, Floats &run) {
  using enum Reduction::Kind;
  const Floats zero = hn::Zero(kPlaces);
  if constexpr (Kind == Sum) total = hn::MulAdd(weight, excess, total);
  if constexpr (Kind == Highest) total = hn::Max(total, excess);
  if constexpr (Kind == Count) total = hn::Add(total, hn::IfThenElseZero(hn::Gt(excess, zero), weight));
  if constexpr (Kind == Excess) total = hn::MulAdd(weight, hn::Max(excess, zero), total);
  if constexpr (Kind == Latest) total = hn::IfThenElse(hn::Gt(excess, zero), hn::Max(total, position), total);
  if constexpr (Kind == Spell) {
    run = hn::IfThenElseZero(hn::Gt(excess, zero), hn::Add(run, weight));
    total = hn::Max(total, run);
  }
}

template <Source From, Reduction::Kind Kind>
HWY_FLATTEN void reduceFrom(const DrawnCurves &curves, const Reduction &reduction, float *results) {
  using enum Reduction::Kind;
  const Floats zero = hn::Zero(kPlaces), sign = hn::Set(kPlaces, reduction.sign),
               least = hn::Set(kPlaces, -Link::kNoBound);
  for (Index lane = 0; lane < kStripPlaces; lane += kWidth) {
    const Floats limit = hn::Neg(hn::Mul(sign, hn::LoadU(kPlaces, reduction.limits.data() + lane)));
    Floats totals[kDrawsAtOnce], runs[kDrawsAtOnce];
    for (Index draw = 0; draw < kDrawsAtOnce; ++draw) {
      totals[draw] = Kind == Highest || Kind == Latest ? least : zero;
      runs[draw] = zero;
    }
    for (Index slice = 0; slice < reduction.count; ++slice) {
      const Floats weight = hn::LoadU(kPlaces, reduction.weights + slice * kStripPlaces + lane);
      Floats offset = limit, position = zero;
      // A slice without weight is never the highest, and does not end a spell.
      if constexpr (Kind == Highest || Kind == Latest || Kind == Spell)
        offset = hn::IfThenElse(hn::Gt(weight, zero), limit, Kind == Spell ? hn::Neg(least) : least);
      if constexpr (Kind == Latest) position = hn::Set(kPlaces, reduction.positions[slice]);
      if (Kind == Spell && HWY_UNLIKELY(reduction.follows[slice] == 0))
        runs[0] = runs[1] = runs[2] = runs[3] = zero;
      HWY_UNROLL(4)
      for (Index draw = 0; draw < kDrawsAtOnce; ++draw)
        accumulate<Kind>(hn::MulAdd(sign, valueAt<From>(curves, lane, slice, draw), offset), weight, position,
                         totals[draw], runs[draw]);
    }
    for (Index draw = 0; draw < kDrawsAtOnce; ++draw)
      hn::StoreU(totals[draw], kPlaces, results + draw * kStripPlaces + lane);
  }
}

size_t sourceOf(const DrawnCurves &curves) {
  const Link &link = curves.link;
  return static_cast<size_t>(curves.values                       ? Source::Stored
                             : link.isPlain()                    ? Source::Plain
                             : link.kind == Link::Kind::Identity ? Source::Bounded
                             : link.kind == Link::Kind::Square   ? Source::Square
                                                                 : Source::Exponential);
}

void realiseKernel(const DrawnCurves &curves, Index count, float *values) {
  using enum Source;
  constexpr std::array kKernels{realiseFrom<Stored>, realiseFrom<Plain>, realiseFrom<Bounded>,
                                realiseFrom<Square>, realiseFrom<Exponential>};
  kKernels[sourceOf(curves)](curves, count, values);
}

template <Source From>
constexpr auto reducersFrom() {
  using enum Reduction::Kind;
  return std::array{reduceFrom<From, Sum>,    reduceFrom<From, Highest>, reduceFrom<From, Count>,
                    reduceFrom<From, Excess>, reduceFrom<From, Spell>,   reduceFrom<From, Latest>};
}

void reduceKernel(const DrawnCurves &curves, const Reduction &reduction, float *results) {
  using enum Source;
  static constexpr std::array kKernels{reducersFrom<Stored>(), reducersFrom<Plain>(), reducersFrom<Bounded>(),
                                       reducersFrom<Square>(), reducersFrom<Exponential>()};
  kKernels[sourceOf(curves)][static_cast<size_t>(reduction.kind)](curves, reduction, results);
}

// The slices are cut into blocks as long as the window. A window is then the end of one block and the start
// of the next.
void runningSumKernel(float *values, Index count, Index window, float factor, float *ends) {
  const Floats scale = hn::Set(kPlaces, factor);
  for (Index first = 0; first < count; first += window) {
    const Index last = std::min(count, first + window) - 1;
    for (Index lane = 0; lane < kSliceFloats; lane += kWidth) {
      Floats sum = hn::Zero(kPlaces);
      for (Index slice = last; slice >= first; --slice) {
        hn::StoreU(sum, kPlaces, ends + slice * kSliceFloats + lane);
        sum = hn::Add(sum, hn::LoadU(kPlaces, values + slice * kSliceFloats + lane));
      }
      sum = hn::Zero(kPlaces);
      for (Index slice = first; slice <= last; ++slice) {
        float *const at = values + slice * kSliceFloats + lane;
        sum = hn::Add(sum, hn::LoadU(kPlaces, at));
        const Floats before =
            first > 0 ? hn::LoadU(kPlaces, ends + (slice - window) * kSliceFloats + lane) : hn::Zero(kPlaces);
        hn::StoreU(hn::Mul(scale, hn::Add(before, sum)), kPlaces, at);
      }
    }
  }
}

void gapKernel(float *values, Index count, float *known) {
  for (Index k = 0; k < count; k += kWidth) {
    const Floats value = hn::LoadU(kPlaces, values + k);
    const auto isKnown = hn::IsFinite(value);
    hn::StoreU(hn::IfThenElseZero(isKnown, value), kPlaces, values + k);
    hn::StoreU(hn::IfThenElseZero(isKnown, hn::Set(kPlaces, 1)), kPlaces, known + k);
  }
}

// A bitonic network, whose comparisons do not depend on the values.
void sortKernel(float *values, Index count) {
  for (Index k = 0; k < count * kStripPlaces; k += kWidth) {
    const Floats value = hn::LoadU(kPlaces, values + k);
    hn::StoreU(hn::IfThenElse(hn::IsNaN(value), hn::Set(kPlaces, Link::kNoBound), value), kPlaces,
               values + k);
  }
  for (Index size = 2; size <= count; size *= 2) {
    for (Index apart = size / 2; apart > 0; apart /= 2) {
      const Index flip = 2 * apart == size ? size - 1 : apart;
      for (Index pair = 0; pair < count / 2; ++pair) {
        const Index low = pair + (pair & -apart);
        for (Index lane = 0; lane < kStripPlaces; lane += kWidth) {
          float *const one = values + low * kStripPlaces + lane, *const other = values +
                                                                                (low ^ flip) * kStripPlaces +
                                                                                lane;
          const Floats a = hn::LoadU(kPlaces, one), b = hn::LoadU(kPlaces, other);
          hn::StoreU(hn::Min(a, b), kPlaces, one);
          hn::StoreU(hn::Max(a, b), kPlaces, other);
        }
      }
    }
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(realiseKernel);
HWY_EXPORT(reduceKernel);
HWY_EXPORT(runningSumKernel);
HWY_EXPORT(gapKernel);
HWY_EXPORT(sortKernel);

void realiseCurves(const DrawnCurves &curves, Index count, float *values) {
  HWY_DYNAMIC_DISPATCH(realiseKernel)(curves, count, values);
}

void takeRunningSums(float *values, Index count, Index window, float factor, float *room) {
  HWY_DYNAMIC_DISPATCH(runningSumKernel)(values, count, window, factor, room);
}

void reduceCurves(const DrawnCurves &curves, const Reduction &reduction, float *results) {
  HWY_DYNAMIC_DISPATCH(reduceKernel)(curves, reduction, results);
}

Strip takeOutGaps(Strip &values) {
  Strip known(kStripPlaces, values.cols());
  HWY_DYNAMIC_DISPATCH(gapKernel)(values.data(), values.size(), known.data());
  return known;
}

void sortRows(Strip &values) { HWY_DYNAMIC_DISPATCH(sortKernel)(values.data(), values.cols()); }

}  // namespace curvekrige
#endif
