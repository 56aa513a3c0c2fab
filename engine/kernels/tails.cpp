#include "curvekrige/kernels/tails.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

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

constexpr int kTerms = 18;
constexpr double kBend = 5, kFurthest = 37;  // beyond which the chance is below a double's range
constexpr double kLeast = kBend / (kBend + kFurthest), kMiddle = (1 + kLeast) / 2, kHalf = (1 - kLeast) / 2;
constexpr double kPeak = std::numbers::inv_sqrtpi / std::numbers::sqrt2;

/// The Chebyshev series, as the coefficients of the powers of (u - kMiddle) / kHalf.
std::array<double, kTerms> millsPolynomial() {
  std::array<double, kTerms> powers{}, before{}, chebyshev{1};
  for (int term = 0; term < kTerms; ++term) {
    double coefficient = 0;
    for (int node = 0; node < kTerms; ++node) {
      const double angle = std::numbers::pi * (node + 0.5) / kTerms, u = kMiddle + kHalf * std::cos(angle),
                   score = kBend / u - kBend;
      const double ratio =
          std::erfc(score / std::numbers::sqrt2) / 2 / (kPeak * std::exp(-score * score / 2));
      coefficient += (term == 0 ? 1 : 2) * ratio / u * std::cos(term * angle) / kTerms;
    }
    std::array<double, kTerms> next{};
    for (int k = 0; k < kTerms; ++k) {
      powers[k] += coefficient * chebyshev[k];
      next[k] = (k > 0 ? (term == 0 ? 1 : 2) * chebyshev[k - 1] : 0) - before[k];
    }
    before = chebyshev;
    chebyshev = next;
  }
  return powers;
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
  static const std::array<double, kTerms> powers = millsPolynomial();
  const Lanes edge = hn::Set(kTag, cutoff), one = hn::Set(kTag, 1), zero = hn::Zero(kTag);
  for (Index first = 0; first < centres.size(); first += kLanes) {
    const Lanes centre = loadFrom(centres, first), deviation = loadFrom(deviations, first),
                gap = hn::Sub(edge, centre);
    const auto counts = hn::Lt(gap, hn::Mul(hn::Set(kTag, std::min(negligible, kFurthest)), deviation));
    if (hn::AllFalse(kTag, counts)) {
      for (Matrix *moment : {&tails.chance, &tails.second, &tails.fourth}) storeIn(*moment, first, zero);
      continue;
    }
    const Lanes size = hn::Min(hn::Abs(hn::Div(gap, deviation)), hn::Set(kTag, kFurthest)),
                density = hn::Mul(hn::Set(kTag, kPeak),
                                  hn::Exp(kTag, hn::Mul(hn::Mul(size, size), hn::Set(kTag, -0.5)))),
                u = hn::Div(hn::Set(kTag, kBend), hn::Add(hn::Set(kTag, kBend), size)),
                x = hn::Mul(hn::Sub(u, hn::Set(kTag, kMiddle)), hn::Set(kTag, 1 / kHalf)),
                square = hn::Mul(x, x);
    Lanes even = zero, odd = zero;  // two chains, which run side by side
#pragma GCC unroll 9
    for (int k = kTerms - 2; k >= 0; k -= 2) {
      even = hn::MulAdd(even, square, hn::Set(kTag, powers[k]));
      odd = hn::MulAdd(odd, square, hn::Set(kTag, powers[k + 1]));
    }
    const Lanes beyond = hn::Mul(hn::Mul(density, u), hn::MulAdd(odd, x, even)),
                variance = hn::Mul(deviation, deviation);
    Lanes moment = hn::IfThenElse(hn::Lt(gap, zero), hn::Sub(one, beyond), beyond), before = zero,
          atEdge = hn::Mul(deviation, density);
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

Matrix squaresAtScore(double score, double cutoff, double unit, const Matrix &centres,
                      const Matrix &deviations, const Matrix &known) {
  Matrix result(centres.rows(), centres.cols());
  HWY_DYNAMIC_DISPATCH(squaresKernel)(score, cutoff, unit, centres, deviations, known, result);
  return result;
}

}  // namespace curvekrige
#endif
