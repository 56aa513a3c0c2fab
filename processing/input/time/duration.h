// The stretch of time that a slice or a band stands for.
#pragma once

#include "processing/input/data/sites.h"

namespace curvekrige {

/// Calendar months, or days. With neither, a slice is a moment.
struct Duration {
  int months = 0;
  double days = 0;

  bool isMoment() const { return months == 0 && days == 0; }
  double endOf(double start) const;
};

/// What each of these slices covers from its time on: their own span, or else months or years where all are
/// the first of a month, a week where all are Mondays, and else a day. A month's name covers 1. Other numbers
/// and times of day are moments.
Duration durationOf(const Slices &slices);

/// The end of each of `times`, which lie on the axis of the dated `observed`; empty if those are moments.
Vector endsOf(const Vector &times, const Slices &observed);

}  // namespace curvekrige
