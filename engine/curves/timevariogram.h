// How far a curve strays from its own values, which is all that is known at a time that no station saw.
//
// g(h) is half the mean squared difference between two values of one station that lie h apart. A value that
// is a after one observation and b before the next has the variance 1 / (1 / (2 g(a)) + 1 / (2 g(b))). That
// is exact for Brownian motion (the Brownian bridge) and for white noise, and errs on the wide side for
// smooth curves.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct TimeVariogram {
  /// Increasing lags, and g there, which never falls. It is straight between them and level beyond.
  Vector lags, semivariances;
  double total = 0;  ///< The variance of all values, over stations and times

  /// `values` is stations by times, with kNoData at gaps. Lags fall in bins that double in width.
  static TimeVariogram of(const Vector &times, const Matrix &values, const Budget &budget = usualBudget());

  bool isEmpty() const { return lags.size() == 0; }
  double at(double lag) const;
  /// The variance above. A side without an observation has an infinite lag.
  double between(double after, double before) const;
  /// Whether a value of this variance is mostly a guess.
  bool isLoose(double variance) const;
};

}  // namespace curvekrige
