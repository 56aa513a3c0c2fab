// The moments of a normal variable Y, of mean m and deviation s, above a cutoff c.
//
// With a = (c - m) / s, Q the chance above it and f the density there, M_k = E[Y^k; Y > c] follows by parts:
//
//   M_0 = Q,   M_k = m M_(k-1) + (k - 1) s² M_(k-2) + s c^(k-1) f.
#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace curvekrige {

inline double normalAbove(double score) { return std::erfc(score * (1 / std::numbers::sqrt2)) / 2; }
inline double normalDensity(double score) {
  return std::exp(-score * score / 2) * (std::numbers::inv_sqrtpi / std::numbers::sqrt2);
}

/// A cutoff so many deviations above the mean leaves nothing.
inline constexpr double kNegligibleTail = 7;

/// M_0 to M_Last. The deviation may be 0.
template <int Last = 4>
std::array<double, Last + 1> momentsAbove(double cutoff, double mean, double deviation) {
  if (cutoff - mean >= kNegligibleTail * deviation) return {};
  const double score = (cutoff - mean) / deviation;
  std::array<double, Last + 1> moments{normalAbove(score)};
  double edge = deviation * normalDensity(score);
  for (int k = 1; k <= Last; ++k, edge *= cutoff)
    moments[k] =
        mean * moments[k - 1] + (k > 1 ? (k - 1) * deviation * deviation * moments[k - 2] : 0) + edge;
  return moments;
}

}  // namespace curvekrige
