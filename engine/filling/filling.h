// A record, the model that was learnt from it (spacetime.h), and its gaps as that model fills them.
#pragma once

#include "curvekrige/filling/gapsolver.h"
#include "curvekrige/filling/levels.h"

namespace curvekrige {

/// Of a solution's distance from the exact one, in standard errors: while learning, and in the end.
inline constexpr double kRoughTolerance = 0.04, kFineTolerance = 0.01;
/// Of standardised values, which keeps exact data solvable.
inline constexpr double kLeastVariance = 1e-10;

/// Its matrices have a row per time and a column per station, and every station has a value.
struct Filling {
  std::shared_ptr<const StationLayout> layout;
  const Budget *budget = nullptr;
  Matrix observed;  ///< Standardised, with kNoData at gaps
  Vector ratios;    ///< By which each station's heights above the bound were divided first
  LevelModel levelModel;
  Levels levels;  ///< The first guess
  AnomalyCovariance covariance;
  SpaceTimeModel model;
  Completion completion;
  bool hasCycles = false;

  void solve(double tolerance, const Feedback &feedback) {
    GapSolver(model, observed, feedback).solve(completion, tolerance);
  }
};

/// The variances of the filled values, in two parts that add up. They are zero where a value was observed.
struct FillVariances {
  Matrix own;     ///< What would be left were all the neighbours observed
  Matrix shared;  ///< What their gaps add, which nearby stations have in common
};

/// Those of the model, times a factor for the station and one for the time, which follow its residuals.
FillVariances variancesOf(const Filling &filling, const Feedback &feedback);

/// By time, the mean square of the residuals r, from the `sums` of their squares. Where few stations are
/// observed, it leans on the times around.
Vector volatilityByTime(const Vector &sums, const Vector &counts);

}  // namespace curvekrige
