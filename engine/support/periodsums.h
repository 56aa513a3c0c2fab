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
  /// Where a place lacks some of a period's slices, a mean is over the rest, and a sum is of the rest. With
  /// weights of both signs, it then has no value, and nor has one with less than `leastShare` of the weight.
  Matrix totals(const ConstMatrixRef &bySlice, bool isAbsolute, const Cover &cover = {},
                double leastShare = 0) const;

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
