// Forward selection of a drift's terms by generalised least squares, with its held-out errors.
//
// With P as in variogram/likelihood.h, and A the terms beside the slices, the slopes need only A'PA. A term
// enters by a sweep of that matrix, and the next is the one that explains the most of the slices, each taken
// in its own deviations. Without the stations I, the matrix is A'PA - (PA)_I' P_II^-1 (PA)_I.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

class ForwardSelection {
public:
  /// `terms` and `values` have a row per station, and `labels` are the stations' folds. A term of zeros is
  /// never taken.
  ForwardSelection(Matrix precision, const Matrix &terms, const Matrix &values, const Indices &labels);

  /// Of at most so many terms, from all stations.
  Indices order(Index most) const;

  /// Observed less predicted, stations by slices, with no term, one, and so on up to `most`. A station is
  /// kriged without its fold. The terms and their slopes are found without its group, which is a set of
  /// folds.
  std::vector<Matrix> heldOutErrors(const Indices &groups, Index most) const;

  /// The stations' held-out kriging deviations.
  const Vector &deviations() const { return mDeviations; }

private:
  Matrix mPrecision;
  Matrix mDuals;     // PA
  Matrix mProducts;  // the terms' rows of A'PA
  Matrix mErrors;    // of the columns of A, each kriged without the fold
  Vector mDeviations, mSliceWeights;
};

}  // namespace curvekrige
