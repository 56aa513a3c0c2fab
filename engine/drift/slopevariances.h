// The prior variances of many slopes, by restricted maximum likelihood.
//
// A (rows × covariates) and the slices y_t are whitened contrasts (variogram/likelihood.h). A slice's slopes
// are independent and normal, with the variances s_t² v_k, where s_t² is the variance of its noise. With
// M = I + A diag(v) A', minus twice the log-likelihood of a slice is
//
//   deviance = log|M| + degrees × mean over t of log(y_t' M^-1 y_t).
//
// The posterior slopes are b_t = diag(v) A' M^-1 y_t. Slope k has the effective degrees of freedom
// g_k = v_k a_k' M^-1 a_k, from 0 if its prior tells it to 1 if the data do. With q_k the mean of b_kt² /
// s_t², the deviance is stationary where the covariates of a group share v = (sum of q_k) / (sum of g_k).
//
// Slices are correlated, so they count as m = T² / (sum of their squared correlations) replicates. A variance
// is worth fitting if it lowers m × deviance by 2, as in Akaike's criterion. A covariate leaves its group of
// p for a variance of its own if that gains 2 log p more, which is what the luckiest of p would gain.
//
// Groups of derived covariates overlap, and each may add little to the others. So they are tried together,
// and must gain 4, which three or four groups of noise do about once in ten. Then each stays if it gains 0.5.
//
// At last, the slopes of a group are taken as Student's t with nu = 4 degrees of freedom, so that a few may
// be larger than the rest: v_k = w_k v, where w_k = (nu + m q_k / v) / (nu + m g_k).
#pragma once

#include "curvekrige/core/feedback.h"
#include "curvekrige/core/types.h"

namespace curvekrige {

struct SlopeVariances {
  Vector variances;  ///< The v_k; zero for the covariates of a group that is not worth its variance
  Vector degrees;    ///< The g_k
};

/// `groups` has a label for each column of `features`, which should have like sizes within a group. Labels
/// above 0 are of derived covariates.
SlopeVariances fitSlopeVariances(const Matrix &features, const Matrix &slices, double degrees, Indices groups,
                                 const Feedback &feedback);

}  // namespace curvekrige
