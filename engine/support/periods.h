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

#include "curvekrige/support/cut.h"

namespace curvekrige {

/// What cross-validation says of the errors, stations by slices, with kNoData where nothing was observed.
struct HeldOutErrors {
  Matrix errors, deviations;  ///< The predicted mean less the observed, and its standard error
  Matrix observed;
  Indices groups;  ///< Each station's fold

  /// Holds stations out as a map's cells lack them, or with `inGroups` five at a time. Empty where the
  /// stations are too few.
  static HeldOutErrors of(const std::shared_ptr<const Model> &model, const Matrix &observed,
                          const Vector &slices, bool inGroups, Feedback &feedback);
};

/// Immutable and thread-safe once calibrated. Until then, errors count as wholly correlated.
class Periods {
public:
  /// `weights` is slices by periods. Where a place lacks some of a period's slices, a mean is over the rest,
  /// and a sum is of the rest. `depths` are the slices, if the weights are of the trapezoid rule.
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

private:
  struct Term {
    Index slice;
    double weight;
    double below = 0;  ///< The share of it that is for the step below
  };
  /// Sums over the slices that have a value, and the share of each period's weight that those have.
  struct Sums {
    Matrix values, shares;
  };

  Sums sum(const Matrix &bySlice, bool isAbsolute, const Cover &cover = {}) const;
  /// e / S, stations by periods; kNoData where too little was observed.
  Matrix ratiosOf(const Matrix &errors, const Matrix &deviations) const;
  Distribution combine(const Distribution &slices, bool withErrors, bool isArea, const Cover &cover) const;

  const Model &mModel;
  std::vector<std::vector<Term>> mTerms;
  bool mAreMeans, mAreSigned;
  Eigen::RowVectorXd mFactors, mAreaFactors;
  Vector mWidening;
};

}  // namespace curvekrige
