// Means and sums over periods on a patch of cells, without predicting each slice.
//
// Where a model is linear, a period's value comes from the pooled data: 120 months in place of 3,653 days.
//
// The bound S_p of periods.h is a sum of standard errors, which is not linear. So it starts from the
// deviation S' that the pooled parts of the variance give, and which misses only how they vary within the
// period. The cells of a patch miss that much alike. Each cell is described by its S' and by its deviations
// at a sample of the slices. The cell that those chosen so far explain worst joins them, until each is nearly
// the sum of c_k times the chosen cells k. That is an interpolative decomposition. Only the chosen cells are
// computed at all the slices, and
//
//   S = S' + the sum of c_k (S_k - S'_k).
//
// A few storms that the sample lacks can make a period's S. So the cells that would be chosen next are
// computed too, as a test. A period in which that formula misses any of them is computed at all the cells.
// So is one in which the chosen cells do not explain some cell's S', as when a gauge beside it missed a
// storm, or its deviation on a day that weighs far more than the period's others.
#pragma once

#include "curvekrige/prediction/patchpredictor.h"
#include "curvekrige/support/periodsums.h"

namespace curvekrige {

/// Immutable and thread-safe.
class PooledPatches {
public:
  /// The share by which a period's standard errors may differ from the exact ones, as a root mean square, and
  /// at the worst cell.
  static constexpr double kUsualTolerance = 0.01, kWorstTolerance = 0.05;
  /// For compressing the weights (kriging/patchkriging.h).
  static constexpr double kValueTolerance = 1e-4;

  /// Whether a period's mean is linear in the data.
  static bool suits(const Model &model);

  /// `predictor` must outlive this. It pools values by `ofValues`, and bounds by each of `ofBounds`.
  PooledPatches(const Predictor &predictor, const PeriodSums &ofValues, std::vector<PeriodSums> ofBounds,
                const Feedback &feedback);

  /// Places by periods, as PeriodSums::totals() gives them.
  struct Totals {
    Matrix values;
    std::vector<Matrix> bounds;
  };
  /// For cells of a map, with the covariates that are constant in time.
  Totals at(const Matrix &xy, const Covariates &covariates, const Feedback &feedback) const;

private:
  /// The totals of all of `mOfBounds`, side by side.
  Matrix boundsOf(const Matrix &bySlice) const;
  /// Those of some of its columns, from each of their slices.
  Matrix exactBounds(const PatchTerms &terms, const Indices &columns, const Feedback &feedback) const;

  const Predictor &mPredictor;
  std::vector<PeriodSums> mOfBounds;
  CentreTables mCentres;
  Eigen::RowVectorXd mWeights;   // by column of boundsOf(), the sum of its weights
  std::vector<Indices> mSlices;  // by the same
  Indices mStormy;               // the columns in which one slice weighs far more than the others
  // The means that go with those columns, the sampled slices, and then those heavy ones. The centres are only
  // for levels.
  std::unique_ptr<const ErrorTables> mErrors;
  std::unique_ptr<const CentreTables> mLevels;
};

}  // namespace curvekrige
