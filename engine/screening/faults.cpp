#include "curvekrige/screening/faults.h"

#include <array>
#include <tuple>

#include "curvekrige/core/require.h"

namespace curvekrige {
namespace {

/// Factors and offsets between units that nature seldom mimics: Celsius with Fahrenheit and kelvin, powers of
/// ten, and inches with millimetres.
constexpr std::array<std::array<double, 2>, 6> kConversions{
    {{1.8, 32}, {1, 273.15}, {10, 0}, {100, 0}, {1000, 0}, {25.4, 0}}};

double sizeOf(const Vector &values) { return std::sqrt(meanOf(values.cwiseAbs2())); }
double spreadOf(const Vector &values) { return sizeOf(values.array() - meanOf(values)); }

/// The size of the errors that undoing the fault leaves. It is infinite unless that is an ordinary size, and
/// beats both doing nothing and a plain offset.
double leftBy(const Fault &fault, const Vector &curve, const Vector &predicted, const Vector &deviations) {
  const Vector errors = curve - predicted,
               left = (curve.array() - fault.amount) / fault.factor - predicted.array();
  const double size = sizeOf(left.cwiseQuotient(deviations));
  const bool beatsOffset =
      fault.factor == 1 || (fault.kind == Fault::Kind::Scale ? std::abs(fault.factor) : 1) * spreadOf(left) <
                               0.7 * spreadOf(errors);
  return beatsOffset && size < std::min(3.0, sizeOf(errors.cwiseQuotient(deviations)) / 3) ? size : kInfinity;
}

/// The known conversion that does best, or else any factor that accounts for the curve.
Fault wrongScale(const Vector &curve, const Vector &predicted, const Vector &deviations) {
  const Fault scale{Fault::Kind::Scale, 0,
                    meanOf(curve.cwiseProduct(predicted)) / meanOf(predicted.cwiseAbs2() + 0 * curve)};
  Fault best;
  double least = kInfinity;
  for (const auto &[factor, offset] : kConversions) {
    for (const Fault &unit :
         {Fault{Fault::Kind::Unit, offset, factor}, Fault{Fault::Kind::Unit, -offset / factor, 1 / factor}}) {
      if (offset == 0 && !(std::abs(std::log(unit.factor / scale.factor)) < 0.35)) continue;
      if (const double size = leftBy(unit, curve, predicted, deviations); size < least)
        std::tie(least, best) = std::pair(size, unit);
    }
  }
  return std::isinf(least) && std::isfinite(leftBy(scale, curve, predicted, deviations)) ? scale : best;
}

}  // namespace

std::pair<Fault, Index> longestRun(const Vector &curve) {
  std::pair<Fault, Index> longest, current;
  for (Index t = 0; t < curve.size(); ++t) {
    if (std::isnan(curve[t])) continue;
    if (current.second == 0 || curve[t] != current.first.amount)
      current = {{.kind = Fault::Kind::Stuck, .amount = curve[t], .first = t}, 0};
    current.first.last = t;
    if (++current.second > longest.second) longest = current;
  }
  return longest;
}

Fault diagnose(const Vector &curve, const Vector &predicted, const Vector &deviations) {
  requireAtLeast(curve.size(), 1, "The curve needs values");
  requireCount(predicted.size(), curve.size(), "The prediction needs an entry per time");
  requireCount(deviations.size(), curve.size(), "The deviations need an entry per time");
  if (const Fault unit = wrongScale(curve, predicted, deviations); unit.kind != Fault::Kind::None)
    return unit;
  const Vector errors = curve - predicted;
  const double offset = meanOf(errors), middle = quantileOf(errors, 0.5);
  Vector squares = (errors.array() - middle).square();
  squares = squares.array().isNaN().select(0, squares);
  Index worst = 0;
  if (std::abs(offset) > 1.5 * spreadOf(errors)) return {Fault::Kind::Offset, offset};
  if (squares.maxCoeff(&worst) > 0.6 * squares.sum())
    return {Fault::Kind::Spike, errors[worst], 1, worst, worst};
  if (std::abs(middle) > 0.7 * sizeOf(errors)) return {Fault::Kind::Offset, offset};
  return {Fault::Kind::Shape, sizeOf(errors)};
}

}  // namespace curvekrige
