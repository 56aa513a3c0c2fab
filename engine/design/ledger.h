// One component's errors, kept up to date as stations open and close.
#pragma once

#include "curvekrige/design/errorfield.h"

namespace curvekrige {

/// With R the covariance of the errors, l the kriging weights and P the inverse of the kriging matrix,
/// opening site c takes R(x, c) R(c, y) / R(c, c) from R(x, y), and closing station s adds l_s(x) l_s(y) /
/// P_ss. Either is one pass over targets × sites. The sums kept beside R then price any move in a few
/// operations. An open site sits in a slot, and -1 stands for no slot or no site.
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
    return shared * shared / (std::max(own, 0.0) + mNoise);
  }

private:
  /// R += u v' / divisor; each slot's weights gain u or v times its entry in `steps`.
  void update(const Vector &u, const Vector &v, double divisor, const Vector &steps, Feedback &feedback);
  Index sitesPerTask() const { return 1 + 250'000 / mErrors.rows(); }

  Covariance mCovariance;
  double mNoise;
  Points mSites;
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
