#include "curvekrige/screening/faults.h"

#include <array>

namespace curvekrige {
namespace {

/// Factors and offsets between units that are often confused: Celsius with Fahrenheit and kelvin, powers of
/// ten, inches with centimetres and millimetres, feet with metres, and m/s with km/h and knots.
constexpr std::array<std::array<double, 2>, 10> kConversions{{{1.8, 32},
                                                              {1, 273.15},
                                                              {10, 0},
                                                              {100, 0},
                                                              {1000, 0},
                                                              {2.54, 0},
                                                              {25.4, 0},
                                                              {3.281, 0},
                                                              {3.6, 0},
                                                              {1.944, 0}}};

double sizeOf(const Vector &values) { return std::sqrt(meanOf(values.cwiseAbs2())); }
double spreadOf(const Vector &values) { return sizeOf(values.array() - meanOf(values)); }

/// The conversion that brings the curve closest, if that leaves an ordinary error and beats a plain offset.
Fault wrongUnit(const Vector &curve, const Vector &predicted, const Vector &deviations) {
  const Vector errors = curve - predicted;
  double least = std::min(3.0, sizeOf(errors.cwiseQuotient(deviations)) / 3);
  Fault best;
  for (const auto &[scale, shift] : kConversions) {
    for (const auto &[factor, offset] : {std::array{scale, shift}, std::array{1 / scale, -shift / scale}}) {
      const Vector left = (curve.array() - offset) / factor - predicted.array();
      const double size = sizeOf(left.cwiseQuotient(deviations));
      if (!(size < least) || (factor != 1 && spreadOf(left) >= 0.7 * spreadOf(errors))) continue;
      least = size;
      best = {Fault::Kind::Unit, offset, factor};
    }
  }
  return best;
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
  if (const Fault unit = wrongUnit(curve, predicted, deviations); unit.kind != Fault::Kind::None) return unit;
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
