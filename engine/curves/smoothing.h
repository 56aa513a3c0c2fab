// From sampled values to basis coefficients, by penalised least squares.
//
// For a curve y at T times, the basis B (T × K) at those times and a penalty R (K × K), the coefficients are
//
//   a = (B'B + lambda R)^-1 B'y,    and    GCV = the mean of (y - B a)² / (1 - df / T)²,
//
// where df is the trace of B (B'B + lambda R)^-1 B' (Ramsay and Silverman 2005, Functional Data Analysis,
// chapter 5; Craven and Wahba 1979, Numerische Mathematik 31, 377-403).
#pragma once

#include <optional>

#include "curvekrige/core/budget.h"
#include "curvekrige/core/feedback.h"
#include "curvekrige/curves/basis.h"

namespace curvekrige {

enum class BasisChoice { Auto, None, BSpline, PSpline, Fourier, Legendre };

/// What is unset is chosen by generalised cross-validation (GCV), pooled over the stations.
struct SmoothingOptions {
  BasisChoice basis = BasisChoice::Auto;
  std::optional<Index> size;
  int order = 4;
  std::optional<double> lambda;  ///< Times the integrated squared second derivative, or second differences
  std::optional<double> period;  ///< Default: the domain's length plus one step

  /// Whether the user has asked for smoothing in any way.
  bool isSpecified() const { return basis != BasisChoice::Auto || size || lambda || period; }
  /// Whether the user has asked for curves that repeat.
  bool isPeriodic() const { return basis == BasisChoice::Fourier || (basis == BasisChoice::Auto && period); }
};

struct Smoother {
  BasisChoice choice = BasisChoice::None;
  std::shared_ptr<const Basis> basis;
  Matrix projector;  ///< Times by coefficients; empty for None
  double lambda = 0;
  double degrees = 0;  ///< Effective degrees of freedom
  double gcv = kInfinity;

  static Smoother none(const Vector &times);
  /// `values` has a row per curve and no gaps.
  Curves apply(const ConstMatrixRef &values) const;
  /// Such as "40 B-splines of order 4, lambda 500".
  std::string describe() const;
};

/// `filled` is `observed` without gaps; only observed values are scored. Auto takes the basis with the
/// lowest GCV score, or None where there are too few times to smooth.
Smoother chooseSmoother(const Vector &times, const Matrix &observed, const Matrix &filled,
                        const SmoothingOptions &options, Feedback &feedback,
                        const Budget &budget = usualBudget());

}  // namespace curvekrige
