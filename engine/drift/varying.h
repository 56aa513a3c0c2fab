// Drift by covariates that vary in time as well as in space.
//
// For slice t, let F_t be the features (stations × columns), z_t the values, and P as in
// variogram/likelihood.h. A bar is the mean over slices s with weights exp(-|s - t| / memory). Then
//
//   A_t = bar(F' P F) + S,   beta_t = A_t^-1 bar(F' P z),   cov(beta_t) = s_t² A_t^-1,
//
// where S is lambda times each spline penalty times its term's mean information, and s_t² the pooled residual
// variance. With no memory or penalty this is generalised least squares (Cressie 1993, Statistics for Spatial
// Data). The pooling is that of a varying-coefficient model (Hastie and Tibshirani 1993, JRSS B 55). With
// more stations than the budget allows, P is that of the composite likelihood.
#pragma once

#include "curvekrige/drift/terms.h"
#include "curvekrige/variogram/likelihood.h"

namespace curvekrige {

/// Covariates at some locations, a row each.
struct Covariates {
  Matrix fixed;                 ///< A column per covariate
  std::vector<Matrix> varying;  ///< A matrix per covariate, with a column per time
  /// The standard errors of `varying`, where it was itself predicted. The list or any matrix may be empty.
  std::vector<Matrix> errors;

  Covariates rows(const Indices &chosen) const;
};

/// Each slice has its own coefficients, by generalised least squares. With the residuals kriged, that is
/// universal kriging slice by slice. Where stations are few, slices borrow from those around them.
struct VaryingDrift {
  std::vector<Term> terms;  ///< A term's `inputs` number the varying covariates, from 0
  Matrix coefficients;      ///< The terms' columns by times
  Matrix covariances;       ///< Of those, flattened; by times
  double memory = 0;        ///< The number of slices over which information fades; infinite pools them all
  double lambda = 0;        ///< The splines' penalty, relative to the information

  bool isEmpty() const { return terms.empty(); }
  /// A matrix like the covariates' for each column of the terms.
  std::vector<Matrix> features(const std::vector<Matrix> &covariates) const;
};

/// The sum over k of features[k], each column times its entry in row k of `coefficients`.
Matrix combineFeatures(const std::vector<Matrix> &features, const Matrix &coefficients);

/// What the stations say about each slice's coefficients.
class SliceMoments {
public:
  /// From the stations in `rows`, allowing for a constant and the columns of `drift`.
  SliceMoments(const Points &stations, const Matrix &drift, const std::vector<Matrix> &features,
               const Matrix &slices, const Indices &rows, const Variogram &variogram,
               const Feedback &feedback, const Budget &budget = usualBudget());

  /// Sets the coefficients and covariances from the drift's `memory` and `lambda`.
  void solve(VaryingDrift &drift) const;

private:
  Matrix mProducts;  // per slice, the flattened cross-products of the whitened features and values
  double mDegrees;
};

}  // namespace curvekrige
