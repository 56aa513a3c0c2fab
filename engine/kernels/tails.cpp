#include "curvekrige/kernels/tails.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "curvekrige/kernels/tails.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h comes first
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvekrige::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::ScalableTag<double> kTag;
constexpr Index kLanes = hn::MaxLanes(kTag);
using Lanes = hn::Vec<decltype(kTag)>;

constexpr double kBend = 5, kFurthest = 37;  // beyond which the chance is below a double's range
constexpr double kLeast = kBend / (kBend + kFurthest), kMiddle = (1 + kLeast) / 2, kHalf = (1 - kLeast) / 2;
constexpr double kPeak = std::numbers::inv_sqrtpi / std::numbers::sqrt2;

/// The Chebyshev series, as the coefficients of the powers of (u - kMiddle) / kHalf.
template <int Terms>
std::array<double, Terms> millsPolynomial() {
  std::array<double, Terms> powers{}, before{}, chebyshev{1};
  for (int term = 0; term < Terms; ++term) {
    double coefficient = 0;
    for (int node = 0; node < Terms; ++node) {
      const double angle = std::numbers::pi * (node + 0.5) / Terms, u = kMiddle + kHalf * std::cos(angle),
                   score = kBend / u - kBend;
      const double ratio =
          std::erfc(score / std::numbers::sqrt2) / 2 / (kPeak * std::exp(-score * score / 2));
      coefficient += (term == 0 ? 1 : 2) * ratio / u * std::cos(term * angle) / Terms;
    }
    std::array<double, Terms> next{};
    for (int k = 0; k < Terms; ++k) {
      powers[k] += coefficient * chebyshev[k];
      next[k] = (k > 0 ? (term == 0 ? 1 : 2) * chebyshev[k - 1] : 0) - before[k];
    }
    before = chebyshev;
    chebyshev = next;
  }
  return powers;
}

/// Of the score gap / deviation.
template <typename Tag, size_t Terms>
HWY_INLINE void setTail(Tag tag, const std::array<double, Terms> &powers, hn::Vec<Tag> gap,
                        hn::Vec<Tag> deviation, hn::Vec<Tag> &chance, hn::Vec<Tag> &density) {
  using Number = hn::TFromD<Tag>;
  const auto all = [&](double value) HWY_ATTR { return hn::Set(tag, static_cast<Number>(value)); };
  const double furthest =
      std::is_same_v<Number, float> ? 10 : kFurthest;  // lest a float underflow, which is slow
  const auto size = hn::Min(hn::Abs(hn::Div(gap, deviation)), all(furthest)),
             u = hn::Div(all(kBend), hn::Add(all(kBend), size)),
             x = hn::Mul(hn::Sub(u, all(kMiddle)), all(1 / kHalf)), square = hn::Mul(x, x);
  density = hn::Mul(all(kPeak), hn::Exp(tag, hn::Mul(hn::Mul(size, size), all(-0.5))));
  auto even = hn::Zero(tag), odd = even;  // two chains, which run side by side
#pragma GCC unroll 9
  for (size_t k = Terms; k > 0; k -= 2) {
    even = hn::MulAdd(even, square, all(powers[k - 2]));
    odd = hn::MulAdd(odd, square, all(powers[k - 1]));
  }
  const auto beyond = hn::Mul(hn::Mul(density, u), hn::MulAdd(odd, x, even));
  chance = hn::IfThenElse(hn::Lt(gap, hn::Zero(tag)), hn::Sub(all(1), beyond), beyond);
}

// The length is a multiple of the lanes.
HWY_FLATTEN void fadedKernel(const FadedMean &rule, const float *centres, const float *deviations,
                             float *amounts, Index count) {
  static const std::array powers = millsPolynomial<10>();
  constexpr hn::ScalableTag<float> kFloats;
  const auto all = [&](double value) HWY_ATTR { return hn::Set(kFloats, static_cast<float>(value)); };
  const auto zero = hn::Zero(kFloats), edge = all(rule.cutoff), surelyDry = all(rule.surelyDry),
             slope = all(1 / (rule.wholeAbove - rule.dryBelow));
  for (Index k = 0; k < count; k += static_cast<Index>(hn::MaxLanes(kFloats))) {
    const auto centre = hn::LoadU(kFloats, centres + k), deviation = hn::LoadU(kFloats, deviations + k),
               gap = hn::Sub(edge, centre);
    auto mean = zero;
    if (!hn::AllFalse(kFloats, hn::Lt(gap, hn::Mul(surelyDry, deviation)))) {
      auto chance = zero, density = zero;
      setTail(kFloats, powers, gap, deviation, chance, density);
      const auto atEdge = hn::Mul(deviation, density), first = hn::MulAdd(centre, chance, atEdge),
                 second = hn::MulAdd(
                     centre, first, hn::MulAdd(hn::Mul(deviation, deviation), chance, hn::Mul(atEdge, edge))),
                 kept = hn::Min(hn::Max(hn::Mul(hn::Sub(chance, all(rule.dryBelow)), slope), zero), all(1));
      mean = hn::Mul(
          hn::Mul(kept, all(rule.factor / 2)),
          hn::MulAdd(all(rule.unit), hn::Abs(second), hn::Max(hn::LoadU(kFloats, amounts + k), zero)));
    }
    hn::StoreU(hn::IfThenElse(hn::Eq(centre, centre), mean, centre), kFloats, amounts + k);
  }
}

// The last, short vector goes through a buffer, so that every entry takes the same instructions.
HWY_INLINE Lanes loadFrom(const Matrix &values, Index first) {
  if (first + kLanes <= values.size()) return hn::LoadU(kTag, values.data() + first);
  HWY_ALIGN double buffer[kLanes] = {};
  std::copy(values.data() + first, values.data() + values.size(), buffer);
  return hn::Load(kTag, buffer);
}

HWY_INLINE void storeIn(Matrix &values, Index first, Lanes lanes) {
  if (first + kLanes <= values.size()) {
    hn::StoreU(lanes, kTag, values.data() + first);
  } else if (first < values.size()) {
    HWY_ALIGN double buffer[kLanes];
    hn::Store(lanes, kTag, buffer);
    std::copy_n(buffer, values.size() - first, values.data() + first);
  }
}

HWY_FLATTEN void tailsKernel(double cutoff, const Matrix &centres, const Matrix &deviations,
                             double negligible, Tails &tails) {
  static const std::array powers = millsPolynomial<18>();
  const Lanes edge = hn::Set(kTag, cutoff), zero = hn::Zero(kTag);
  for (Index first = 0; first < centres.size(); first += kLanes) {
    const Lanes centre = loadFrom(centres, first), deviation = loadFrom(deviations, first),
                gap = hn::Sub(edge, centre);
    const auto counts = hn::Lt(gap, hn::Mul(hn::Set(kTag, std::min(negligible, kFurthest)), deviation));
    if (hn::AllFalse(kTag, counts)) {
      for (Matrix *moment : {&tails.chance, &tails.second, &tails.fourth}) storeIn(*moment, first, zero);
      continue;
    }
    Lanes moment = zero, density = zero, before = zero;
    setTail(kTag, powers, gap, deviation, moment, density);
    const Lanes variance = hn::Mul(deviation, deviation);
    Lanes atEdge = hn::Mul(deviation, density);
    storeIn(tails.chance, first, hn::IfThenElseZero(counts, moment));
    const int order = tails.fourth.size() > 0 ? 4 : tails.second.size() > 0 ? 2 : 0;
    for (int k = 1; k <= order; ++k) {
      const Lanes next =
          hn::MulAdd(centre, moment, hn::MulAdd(hn::Mul(hn::Set(kTag, k - 1), variance), before, atEdge));
      before = moment;
      moment = next;
      atEdge = hn::Mul(atEdge, edge);
      if (k % 2 == 0)
        storeIn(k == 2 ? tails.second : tails.fourth, first, hn::IfThenElseZero(counts, moment));
    }
  }
}

HWY_FLATTEN void squaresKernel(double score, double cutoff, double unit, const Matrix &centres,
                               const Matrix &deviations, const Matrix &known, Matrix &result) {
  for (Index first = 0; first < centres.size(); first += kLanes) {
    const Lanes centre = loadFrom(centres, first), deviation = loadFrom(deviations, first),
                root = hn::Add(centre, hn::Mul(deviation, hn::Set(kTag, score))),
                amount = hn::IfThenElseZero(hn::Gt(root, hn::Set(kTag, cutoff)),
                                            hn::Mul(hn::Mul(hn::Set(kTag, unit), root), root)),
                either = hn::IfThenElse(hn::Eq(deviation, hn::Zero(kTag)), loadFrom(known, first), amount);
    storeIn(result, first, hn::IfThenElse(hn::Eq(centre, centre), either, centre));
  }
}

}  // namespace curvekrige::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvekrige {

HWY_EXPORT(tailsKernel);
HWY_EXPORT(fadedKernel);
HWY_EXPORT(squaresKernel);

Tails tailsAbove(double cutoff, const Matrix &centres, const Matrix &deviations, int order,
                 double negligible) {
  Tails tails;
  tails.chance.resizeLike(centres);
  if (order >= 2) tails.second.resizeLike(centres);
  if (order >= 4) tails.fourth.resizeLike(centres);
  HWY_DYNAMIC_DISPATCH(tailsKernel)(cutoff, centres, deviations, negligible, tails);
  return tails;
}

void fadedMeans(const FadedMean &rule, const Eigen::Ref<const Vector> &centres,
                const Eigen::Ref<const Vector> &deviations, const Eigen::Ref<const Vector> &kriged,
                Eigen::Ref<Vector> result) {
  constexpr Index kAtOnce = 256, kWidest = 16;
  Eigen::Matrix<float, kAtOnce, 3> singles;
  for (Index first = 0; first < result.size(); first += kAtOnce) {
    const Index count = std::min(kAtOnce, result.size() - first),
                padded = (count + kWidest - 1) / kWidest * kWidest;
    singles.middleRows(count, padded - count).setOnes();
    for (Index k = 0; const auto *given : {&centres, &deviations, &kriged})
      narrow(given->data() + first, count, singles.col(k++).data());
    HWY_DYNAMIC_DISPATCH(fadedKernel)
    (rule, singles.col(0).data(), singles.col(1).data(), singles.col(2).data(), padded);
    widen(singles.col(2).data(), count, 1, 0, result.data() + first);
  }
}

Matrix squaresAtScore(double score, double cutoff, double unit, const Matrix &centres,
                      const Matrix &deviations, const Matrix &known) {
  Matrix result(centres.rows(), centres.cols());
  HWY_DYNAMIC_DISPATCH(squaresKernel)(score, cutoff, unit, centres, deviations, known, result);
  return result;
}

}  // namespace curvekrige
#endif
