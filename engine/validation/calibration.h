// Calibrating standard errors and intervals on held-out errors.
//
// For station i and slice t, let e be the held-out error, k the kriging variance and o the other variances.
// Then
//
//   factor = (sum of e² - sum of o) / sum of k, keeping at least a tenth of the squared errors,
//   r_it = e² / (factor k + o),
//   scale_t = (sum over i of r_it + 3 m_t) / (n_t + 3),
//
// where e² is first multiplied by the model's share of its variance if observations have errors of their own,
// n_t stations are scored, and m_t is the mean ratio that the nearby slices imply. That is the
// posterior mean of a variance under a prior worth 3 stations. Taking intervals from the quantiles of the
// standardised held-out errors is the jackknife method of Lei et al. (2018, Journal of the American
// Statistical Association 113, 1094-1111).
//
// With f folds, the standard errors of new places then grow by 1 + 1/f, since so few errors gave their size.
#pragma once

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// `heldOut` predicts `observed` (stations by times, transformed, with gaps) without each station. Sets the
/// model's calibration and rescales its blocks' profiles:
/// 1. one factor makes the mean variance equal the mean squared error;
/// 2. a factor per slice does so slice by slice, leaning on nearby slices where stations are few;
/// 3. the quantiles of the standardised errors give the intervals, so heavy tails widen them. Each error is
///    standardised without its own part in step 2, as a new observation would be.
void calibrate(Model &model, const Latent &heldOut, const Matrix &observed, const Vector &unexplained);

struct CalibrationOptions {
  Vector unexplained;
  /// Fitting p parameters to n stations lowers their held-out errors and raises those elsewhere, so the
  /// variance is multiplied by 1 + 2p/n, as in Akaike's final prediction error (1970, Annals of the Institute
  /// of Statistical Mathematics 22).
  double parameters = 0;
  bool isLocal = true;   ///< The local variance of localfit.h comes between steps 2 and 3
  bool maySkew = false;  ///< Step 3 may give skewed intervals
};

/// The same, for the held-out stations `targets`, in increasing order.
void calibrate(Model &model, const Targets &targets, const Latent &heldOut, const Matrix &observed,
               const CalibrationOptions &options, const Budget &budget = usualBudget());

}  // namespace curvekrige
