// Weighted sums and means of slices, over periods or layers.
#pragma once

#include "curvekrige/support/cut.h"

namespace curvekrige {

class PeriodSums {
public:
  /// `weights` is slices by periods. `depths` are the slices, if the weights are of the trapezoid rule.
  PeriodSums(const Matrix &weights, bool areMeans, const Vector &depths = {});

  /// Places by periods: the sums over the slices that have a value, and the share of each period's weight
  /// that those have.
  struct Parts {
    Matrix values, shares;
  };
  /// `isAbsolute` drops the weights' signs.
  Parts parts(const ConstMatrixRef &bySlice, bool isAbsolute, const Cover &cover = {}) const;
  /// A period that lacks one of its slices has no value, as it would pass for a low one. Only a bottom, which
  /// has a `cover`, ends it early: a mean or a sum is then of the rest, unless the weights have both signs.
  Matrix totals(const ConstMatrixRef &bySlice, bool isAbsolute, const Cover &cover = {}) const;
  /// The bounds of those, from the slices' own. A sum keeps only the sign of its terms.
  Transform boundsFrom(const Transform &own) const;

  Index periods() const { return std::ssize(mTerms); }
  /// Those that have weight in a period.
  Indices slicesOf(Index period) const;
  bool areMeans() const { return mAreMeans; }
  bool areSigned() const { return mAreSigned; }

private:
  struct Term {
    Index slice;
    double weight;
    double below = 0;  ///< The share of it that is for the step below
  };

  std::vector<std::vector<Term>> mTerms;
  bool mAreMeans, mAreSigned;
};

}  // namespace curvekrige
