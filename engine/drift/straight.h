// Straight slopes that are fitted once, by generalised least squares, and taken off the data before kriging.
#pragma once

#include "curvekrige/drift/gam.h"
#include "curvekrige/drift/slopedata.h"

namespace curvekrige {

class StraightDrift {
public:
  /// `terms` are fitted to `inputs`, and `values` has a row per station. `errors` are the variances of the
  /// stations' measurements, and may be empty. `shrunk` is as withShrunkSlopes() takes it, and has a
  /// structure for each term whose slope is not free.
  StraightDrift(std::vector<Term> terms, const Variogram &shrunk, const Matrix &inputs, const Matrix &values,
                const Vector &errors, const Budget &budget, const Feedback &feedback);

  /// From all sound stations.
  Gam fit(const Feedback &feedback) const { return fit(mData.soundRows(), feedback); }
  /// From some of them, with the same variogram and priors.
  Gam fit(const Indices &rows, const Feedback &feedback) const;
  /// Of each station on the `fitted` slopes; zero for a faulty one. With W its whitened unit vector, and S
  /// the inverse of the normal equations, that is W'A S A'W / W'W. Empty for so many stations that it is
  /// slight.
  Vector leverages(const Gam &fitted, const Feedback &feedback) const;

private:
  std::vector<Term> mTerms;
  SlopeData mData;
  Matrix mDesign;
  const Budget &mBudget;
  Variogram mPilot{.nugget = 1};
  Vector mPrecisions;  // of the slopes' priors
};

}  // namespace curvekrige
