// An additive model of P-splines, fitted to every slice with the same smoothing parameters.
//
// With X the design (n stations × columns), z_t slice t, and S the sum of lambda_j times penalty j,
//
//   beta_t = (X'X + S)^-1 X' z_t,   degrees = trace((X'X + S)^-1 X'X),   noise_t = r_t / (n - degrees),
//
// where r_t = |z_t - X beta_t|². Each slice has its own variance, so the lambdas minimise
//
//   REML:  (n - m) mean of log(r_t + beta_t' S beta_t) + log|X'X + S| - log|S|+
//   GCV:   mean of log r_t - 2 log(n - degrees)
//
// with m the number of unpenalised directions, and |S|+ the product of the eigenvalues above zero (Wood 2011,
// JRSS B 73). The model is that of Di Salvo, Ruggieri and Plaia, "Extending functional kriging to a
// multivariate context". It takes the stations' errors as independent. The search spans 1e-4 to 1e7, a round
// choice, on a sample of the slices.
#pragma once

#include "curvekrige/core/budget.h"
#include "curvekrige/core/feedback.h"
#include "curvekrige/drift/terms.h"

namespace curvekrige {

struct GamOptions {
  bool gcv = false;  ///< Chooses the smoothing by GCV instead of REML
  Vector lambdas;    ///< Given instead: one per penalty, in the terms' order
};

/// slice = constant + terms * coefficients, by least squares plus lambda times each penalty.
struct Gam {
  std::vector<Term> terms;
  Matrix coefficients;  ///< The constant, then the terms' columns; by slices
  Matrix inverse;       ///< Of the penalised normal equations. Times `noise`, the coefficients' covariance
  Vector noise;         ///< The residual variance of each slice
  Vector lambdas;
  double degrees = 0;  ///< Effective

  bool isEmpty() const { return terms.empty(); }
  Matrix design(const ConstMatrixRef &inputs) const;
  Matrix penalty() const;
};

/// `terms` are fitted to `inputs`, and `slices` has a row per station.
Gam fitGam(std::vector<Term> terms, const Matrix &inputs, const Matrix &slices, const GamOptions &options,
           const Feedback &feedback = Feedback(), const Budget &budget = usualBudget());

}  // namespace curvekrige
