// Fitting a variogram to curves, with no starting values.
//
// REML takes the columns as independent fields with one correlation function and a variance each. With r_t,
// logDeterminant and degrees from likelihood.h, and weights w_t that sum to 1, it minimises
//
//   logDeterminant + degrees × sum of w_t log(|r_t|² / degrees)
//
// over the shape and the nugget's share. The model is then scaled by the sum of |r|² / degrees over the
// coordinates, which makes it a trace-variogram. Slices that are correlated in time leave the estimate sound,
// but make differences in the criterion no test of significance. Wls and Ols are in leastsquares.h.
//
// Measurement errors E join the diagonal as E / s, so the sill s is then one more parameter. Filled values
// are smoother than the missing ones, so each |r|² gains what their errors would add, the trace of P A for
// fill variances A. That is the E step of Dempster, Laird and Rubin (1977, Journal of the Royal Statistical
// Society B 39, 1-38), with the trace estimated from a few columns of random signs (Hutchinson 1990). Least
// squares takes the mean of E off the nugget instead.
#pragma once

#include "curvekrige/variogram/empirical.h"
#include "curvekrige/variogram/likelihood.h"
#include "curvekrige/variogram/shapes.h"

namespace curvekrige {

/// A round choice. A mean, a nugget, a sill and a range are estimated from them.
inline constexpr Index kFewestStationsToFit = 6;
/// More slices than this add little to a fit, so callers pass a sample of them. As in the usual budget.
inline constexpr Index kMostFitColumns = 200;

enum class FitMethod { Auto, Reml, Wls, Ols };

struct VariogramOptions {
  std::optional<Family>
      family;  ///< Unset: the better fit of exponential and Matérn (3/2 unless kappa is set)
  FitMethod fit = FitMethod::Auto;      ///< Auto is Reml here
  std::optional<double> nugget, kappa;  ///< Fixed where set
  bool anisotropy = false;
  bool nested = false;
  EmpiricalOptions empirical;
  std::vector<CovariateUse> covariates;  ///< For Reml, with a family that takes them
};

/// Two views of the same curves, a row per station in each.
struct VariogramData {
  /// The likelihood's replicates, usually slices. They share the correlation, and each has its own variance.
  const Matrix &columns;
  /// Orthonormal coordinates, which give the sill its units and the empirical variogram its values.
  const Matrix &coordinates;
  Vector weights;         ///< Of the columns; empty for equal ones
  double errorShare = 1;  ///< Of the stations' errors, the part that lies in these coordinates
};

/// Variances at each station, in the units of the trace-variogram. Either may be empty.
struct StationErrors {
  Vector measurement;  ///< Infinite for a station that is left out
  Vector filling;      ///< Of its filled values
};

struct VariogramFit {
  Variogram variogram;  ///< Of zero sill if the curves do not vary
  /// Lower is better: minus twice the log-likelihood per column, or the sum of squares.
  double criterion = 0;
};

/// Holds what depends on the stations alone. Thread-safe.
class VariogramFitter {
public:
  /// With `drift`, a column per term besides the constant, variograms are those of the residuals. Throws
  /// InputError if there are too few stations. The `covariates` are those that VariogramOptions may name.
  explicit VariogramFitter(const Points &stations, const Matrix &drift = {});
  VariogramFitter(const Points &stations, const Matrix &drift, const StationErrors &errors,
                  const Matrix &covariates = {}, const Budget &budget = usualBudget());

  VariogramFit fit(const VariogramData &data, const VariogramOptions &options, Feedback &feedback) const;
  /// The empirical variogram that a least-squares fit uses, in four directions for an anisotropic one.
  EmpiricalVariogram empirical(const Matrix &coordinates, const VariogramOptions &options,
                               Feedback &feedback) const;

private:
  friend VariogramFitter withShrunkSlopes(VariogramFitter fitter, Variogram slopes);

  /// `data` has all the stations' coordinates, and the kept stations' columns.
  VariogramFit fitReml(const VariogramData &data, const ShapeOptions &shape, std::optional<double> nugget,
                       const Feedback &feedback) const;

  const Budget *mBudget;
  Index mCount;
  Indices mKept;  // the stations of finite error, to which the rest refers
  Points mStations;
  Matrix mDrift;
  Vector mErrors;
  Matrix mProbes;
  Likelihood mLikelihood;
  double mSpacing, mDiameter;
  Variogram mSlopes;
};

/// The columns less their least-squares fit on a constant and the columns of `drift`.
Matrix residualsOf(const Matrix &columns, const Matrix &drift);

}  // namespace curvekrige
