// The gaps and the coefficients of a few stations, each as if all other stations were known.
//
// With G for simple kriging of the gaps from a station's observed times, whose covariance is S, and for a
// spatial variance of 1, the coefficients of spacetime.h have the covariance A^-1, where A = I + F' S^-1 F.
// The gaps have that of kriging plus H A^-1 H', where H is F less G F.
#pragma once

#include "curvekrige/filling/spacetime.h"
#include "curvekrige/kernels/lanes.h"

namespace curvekrige {

class OwnGaps {
public:
  /// `observed` has a column for each of at most kLanes stations. The model and the decays must outlive this.
  OwnGaps(const SpaceTimeModel &model, const Vector &decays, const ConstMatrixRef &observed);

  /// Of the gaps, in a Lanes.
  const std::vector<int> &positions() const { return mPositions; }
  /// The unknowns are the gaps, and then kLanes coefficients for each shape.
  Index unknowns() const { return std::ssize(mPositions) + kLanes * mModel.shapes.cols(); }

  /// result = their covariance times `vector`, with each station's `spatial` variance.
  void applyCovariance(const double *vector, const double *spatial, double *result) const;
  /// At the gaps, for a spatial variance of 1.
  Vector variances() const;

private:
  /// Made anew for each use, which takes no longer than to fetch them from memory.
  Bridges bridges() const;
  /// H times a row of coefficients for each station, at the gaps. `work` is overwritten.
  Vector unexplained(const Bridges &bridges, const Lanes &coefficients, Lanes &work) const;

  const SpaceTimeModel &mModel;
  const Vector &mDecays;
  std::vector<int> mPositions;
  std::array<Matrix, kLanes> mRoots;  // U U' = A^-1
};

}  // namespace curvekrige
