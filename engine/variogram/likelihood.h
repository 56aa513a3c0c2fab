// The restricted likelihood of columns that share one correlation function.
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// Groups of points whose likelihoods are multiplied as if independent. Up to `exactUpTo` points form one
/// group. More are cut into compact groups of about `size`, of which a fixed number is kept, and joined by
/// thinned groups that see the longer distances. So the cost stops growing with the network.
std::vector<Indices> likelihoodGroups(const Points &points, Index exactUpTo, Index size, Index mostGroups);

class Likelihood {
public:
  /// Columns made independent with unit variance, and freed of the drift, group above group.
  struct Whitened {
    Matrix contrasts;           ///< Empty if a covariance matrix was singular
    double logDeterminant = 0;  ///< Of the covariance and of the drift's information
    double degrees = 0;         ///< Rows less drift terms
  };

  /// The mean is an unknown constant plus a multiple of each column of `drift`.
  Likelihood(const Points &stations, const Matrix &drift, Index exactUpTo = 500);

  /// The rows that whiten() takes: those of `columns` in the groups' order.
  Matrix gather(const ConstMatrixRef &columns) const;
  Whitened whiten(const Variogram &variogram, const Matrix &gathered, const Feedback &feedback) const;

private:
  struct Group {
    Index first;
    Points points;
    Matrix drift;
  };

  std::vector<Group> mGroups;
  Indices mRows;
  double mDiameter;
};

}  // namespace curvekrige
