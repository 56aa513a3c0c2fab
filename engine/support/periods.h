// Means, sums and trends along the curve, with errors that are calibrated on those same combinations.
//
// A period p weighs the slices by P_tp. Its value is the sum of P_tp m_t over the predicted means. Were the
// slices' errors wholly correlated, its standard error would be S_p, the sum of |P_tp| s_t. It is f_p S_p,
// where
//
//   f_p² = (the sum over stations i of (e_ip / S_ip)² + 8 F²) / (n_p + 8),
//
// e_ip is station i's held-out error in that period, and F² is the mean of those ratios over all periods. The
// quantiles of the standardised errors give the intervals, as for a slice (validation/calibration.h).
//
// An area's errors lack the stations' own noise, and may persist more or less than theirs. So its f_p comes
// from the mean errors of compact groups of five stations, held out together, over the same for single
// slices, which is the root of the sum of e² over the sum of s². The n ratios of a group's P periods, with
// the correlation r, are worth m = n / (1 + (P - 1) r²) independent ones, and that may be only 5. So f_p² is
// multiplied by m / (m - 2), the variance of Student's t with m degrees of freedom.
#pragma once

#include "curvekrige/support/heldouterrors.h"
#include "curvekrige/support/periodsums.h"

namespace curvekrige {

/// Immutable and thread-safe once calibrated. Until then, errors count as wholly correlated.
class Periods {
public:
  /// The other arguments are those of PeriodSums.
  Periods(const Model &model, const Matrix &weights, bool areMeans, const Vector &depths = {});

  /// Returns the number of stations that had enough values.
  Index calibrate(const HeldOutErrors &stations);
  /// After calibrate().
  void calibrateAreas(const HeldOutErrors &groups);

  /// With `withErrors`, the slices must have their variance.
  Distribution ofPlaces(const Distribution &slices, bool withErrors, const Cover &cover = {}) const {
    return combine(slices, withErrors, false, cover);
  }
  Distribution ofAreas(const Distribution &slices, const Cover &cover = {}) const {
    return combine(slices, true, true, cover);
  }
  /// The same from the totals that sums() gives, of the slices' means and of their deviations. The latter may
  /// be empty.
  Distribution ofTotals(Matrix values, const Matrix &bounds, Vector traceVariance = {},
                        bool isArea = false) const;
  const PeriodSums &sums() const { return mSums; }

private:
  /// e / S, stations by periods; kNoData where too little was observed.
  Matrix ratiosOf(const Matrix &errors, const Matrix &deviations) const;
  Distribution combine(const Distribution &slices, bool withErrors, bool isArea, const Cover &cover) const;

  const Model &mModel;
  PeriodSums mSums;
  Eigen::RowVectorXd mFactors, mAreaFactors;
  Vector mWidening;
};

}  // namespace curvekrige
