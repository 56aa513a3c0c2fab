// Running means of values, or of angles.
#pragma once

#include <cmath>

namespace curvekrige::input {

/// The mean of `count` values, from that of the others and the last. Angles move the short way round, and
/// stay from 0 to 360 if they were.
inline double meanWith(double mean, double value, double count, bool isCircular) {
  if (!isCircular) return mean + (value - mean) / count;
  const double angle = mean + std::remainder(value - mean, 360) / count;
  return mean < 0 || value < 0 ? std::remainder(angle, 360) : std::fmod(angle + 360, 360);
}

}  // namespace curvekrige::input
