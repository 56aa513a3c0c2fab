// An additive model of P-splines, fitted to every slice with the same smoothing parameters.
#pragma once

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
           const Feedback &feedback = Feedback());

}  // namespace curvekrige
