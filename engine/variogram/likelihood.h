// The restricted likelihood of columns that share one correlation function.
//
// A column z (n stations) has mean F beta and a covariance proportional to K = L L', where F (n × p) is the
// constant and the drift. With Q an orthonormal basis of L^-1 F,
//
//   contrasts r = (I - Q Q') L^-1 z,   so |r|² = z' P z,   P = K^-1 - K^-1 F (F' K^-1 F)^-1 F' K^-1
//   logDeterminant = log|K| + log|F' K^-1 F|,   degrees = n - p.
//
// For a covariance v K, minus twice the log-likelihood is logDeterminant + degrees log v + |r|² / v, up to a
// constant (Patterson and Thompson 1971, Biometrika 58; Harville 1977, JASA 72). Summed over groups, each
// with its own beta, it is a composite likelihood (Varin, Reid and Firth 2011, Statistica Sinica 21). The
// budget says when, and over how many groups.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/feedback.h"
#include "curvekrige/variogram/variogram.h"

namespace curvekrige {

/// Groups of points whose likelihoods are multiplied as if independent. Up to `exactUpTo` points form one
/// group. More are cut into compact groups of about `size`, of which a fixed number is kept, and joined by
/// thinned groups that see the longer distances. So the cost stops growing with the network.
std::vector<Indices> likelihoodGroups(const Points &points, Index exactUpTo, Index size, Index mostGroups);

inline constexpr Index kMostStationsExact = 500;  ///< As in the usual budget

class Likelihood {
public:
  /// Columns made independent with unit variance, and freed of the drift, group above group.
  struct Whitened {
    Matrix contrasts;           ///< Empty if a covariance matrix was singular
    double logDeterminant = 0;  ///< Of the covariance and of the drift's information
    double degrees = 0;         ///< Rows less drift terms
  };

  /// The mean is an unknown constant plus a multiple of each column of `drift`.
  Likelihood(const Points &stations, const Matrix &drift, Index exactUpTo = kMostStationsExact);
  /// With the covariates that variograms may read, a column each.
  Likelihood(const Points &stations, const Matrix &drift, const Matrix &covariates, Index exactUpTo,
             const Budget &budget = usualBudget());

  /// The rows that whiten() takes: those of `columns` in the groups' order.
  Matrix gather(const ConstMatrixRef &columns) const;
  Whitened whiten(const Variogram &variogram, const Matrix &gathered, const Feedback &feedback) const;
  /// With each station's error variance on the diagonal, in the stations' own order; `errors` may be empty.
  Whitened whiten(const Variogram &variogram, const Vector &errors, const Matrix &gathered,
                  const Feedback &feedback) const;

private:
  struct Group {
    Index first;
    Points points;
    Matrix drift, covariates;
  };

  std::vector<Group> mGroups;
  Indices mRows;
  Index mStationCount;
  double mDiameter;
};

}  // namespace curvekrige
