// How much each covariate says, once the stations' places and the other terms have had their say.
//
// In drift/straight.h, each slice t gives the generalised least-squares coefficient b_t of a term, with
// the variance v_t. The term's strength is the mean over slices of b_t² / v_t, which is about 1 for noise. By
// Akaike's criterion a term pays for itself above 2.
#pragma once

#include "curvekrige/fitting/problem.h"

namespace curvekrige {

/// By covariate that is constant in time; 0 for one that has no straight term in `terms`, and infinite where
/// that cannot be told. `values` is stations by times, without gaps.
Vector covariateStrengths(const Points &stations, const Matrix &covariates, const std::vector<Term> &terms,
                          const Matrix &values, const ObservationErrors &errors, const Feedback &feedback,
                          const Budget &budget);

/// Takes the terms of covariates that are too weak to help out of the model's drift, one at a time, and says
/// so. Returns the strengths of those that stay.
Vector dropWeakCovariates(const Points &stations, const Matrix &values, Model &model, Feedback &feedback,
                          const Budget &budget);

/// The covariates that a variogram may use, strongest first: those that vary, and are no copy of others.
std::vector<CovariateUse> covariateUses(const Matrix &covariates, const std::vector<Term> &terms,
                                        const Vector &strengths);

}  // namespace curvekrige
