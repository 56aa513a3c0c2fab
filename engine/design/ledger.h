// One component's errors, kept up to date as stations open and close.
//
// Let R(x, y) be the covariance of the errors at two places, l_s(x) station s's kriging weight at x, and P
// the inverse of the kriging matrix. Then
//
//   opening site c:     R(x, y) -= R(x, c) R(c, y) / R(c, c)
//   closing station s:  R(x, y) += l_s(x) l_s(y) / P_ss
//
// (the kriging update equations: Emery 2009, Computational Geosciences 13). R(c, c) includes
// ErrorField::noise(). Either is one pass over targets × sites. With w_t the targets' weights, the sums of
// w_t R(t, c)² and of w_t R(t, c) l_s(t) are kept beside R, and price any exchange of s for c in a few
// operations.
#pragma once

#include "curvekrige/design/errorfield.h"

namespace curvekrige {

/// The covariance of the kriging errors, under rank-one updates. An open site sits in a slot, which is its
/// column among the weights, and -1 stands for no slot or no site.
class Ledger {
public:
  /// `stations` are the fixed ones and then the open sites, which fill the first slots in that order.
  Ledger(const ErrorField &field, Index fixed, Index open, Index slotCount, const Places &sites,
         const Places &targets, const Vector &weights, Feedback &feedback);

  void open(Index site, Index slot, Feedback &feedback);
  void close(Index slot, Feedback &feedback);
  /// The targets' weights in the sums.
  void reweight(const Vector &weights, Feedback &feedback);

  /// At the targets.
  const Vector &variances() const { return mVariances; }
  Vector variancesWithout(Index slot) const;
  /// The rise in the weighted sum of the variances if the slot closes.
  double loss(Index slot) const;
  /// For each site, the fall in that sum if it opens after that.
  Vector gains(Index slot) const;
  /// The same fall at one target.
  double gain(Index slot, Index site, Index target) const {
    double shared = mErrors(target, site), own = mOwn[site];
    if (slot >= 0) {
      const double ratio = mSiteWeights(site, slot) / mPrecision(slot, slot);
      shared += ratio * mTargetWeights(target, slot);
      own += ratio * mSiteWeights(site, slot);
    }
    return shared * shared / (std::max(own, 0.0) + mNoises[site]);
  }

private:
  /// R += u v' / divisor; each slot's weights gain u or v times its entry in `steps`.
  void update(const Vector &u, const Vector &v, double divisor, const Vector &steps, Feedback &feedback);
  Index sitesPerTask() const { return 1 + 250'000 / mErrors.rows(); }

  Covariance mCovariance;
  Vector mNoises;  // by site
  Points mSites;
  Matrix mCovariates;  // of the sites
  Vector mWeights;
  Matrix mErrors;                       // R, targets by sites
  Vector mVariances, mOwn;              // its diagonal, at targets and at sites
  Matrix mTargetWeights, mSiteWeights;  // l, by slots
  Matrix mPrecision;                    // P, among slots
  Vector mSquares;                      // by site, the weighted sum of R(t, c)²
  Matrix mCross;                        // sites by slots, that of R(t, c) l_s(t)
  // Among sites, R is the covariance plus these columns' outer products, each times its sign.
  Matrix mFactors;
  std::vector<double> mSigns;
};

}  // namespace curvekrige
