// Fitting a variogram to curves, with no starting values.
#pragma once

#include "curvekrige/variogram/empirical.h"
#include "curvekrige/variogram/likelihood.h"
#include "curvekrige/variogram/shapes.h"

namespace curvekrige {

inline constexpr Index kFewestStationsToFit = 6;
/// More slices than this add little to a fit, so callers pass a sample of them.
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
};

/// Two views of the same curves, a row per station in each.
struct VariogramData {
  /// The likelihood's replicates, usually slices. They share the correlation, and each has its own variance.
  const Matrix &columns;
  /// Orthonormal coordinates, which give the sill its units and the empirical variogram its values.
  const Matrix &coordinates;
  Vector weights;  ///< Of the columns; empty for equal ones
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
  /// InputError if there are too few stations.
  explicit VariogramFitter(const Points &stations, const Matrix &drift = {});

  VariogramFit fit(const VariogramData &data, const VariogramOptions &options, Feedback &feedback) const;
  /// The empirical variogram that a least-squares fit uses, in four directions for an anisotropic one.
  EmpiricalVariogram empirical(const Matrix &coordinates, const VariogramOptions &options,
                               Feedback &feedback) const;

private:
  VariogramFit fitReml(const VariogramData &data, const ShapeOptions &shape, std::optional<double> nugget,
                       const Feedback &feedback) const;

  Points mStations;
  Matrix mDrift;
  Likelihood mLikelihood;
  double mSpacing, mDiameter;
};

/// The columns less their least-squares fit on a constant and the columns of `drift`.
Matrix residualsOf(const Matrix &columns, const Matrix &drift);

}  // namespace curvekrige
