// How good predictions are, against observed values.
//
// The continuous ranked probability score of a distribution with the quantiles q(p), against an observation
// y, is twice the integral over p of (y - q(p)) (p - [y < q(p)]) (Gneiting and Ranjan 2011, Journal of
// Business and Economic Statistics 29, 411-422). It is summed over 40 quantiles.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/prediction/predictor.h"

namespace curvekrige {

/// In the data's units; kNoData where there is nothing to score.
struct Scores {
  double count = 0;
  double rmse = kNoData, mae = kNoData;
  double bias = kNoData;  ///< Predicted less observed
  double correlation = kNoData;
  double z = kNoData;         ///< The root mean square of the errors over their standard errors: 1 if honest
  double coverage = kNoData;  ///< The share of observations inside the interval
  double crps = kNoData;      ///< The continuous ranked probability score of the calibrated distribution
};

/// Running sums for a set of curves, a row each, from which their own and their pooled scores follow.
class ScoreSums {
public:
  explicit ScoreSums(Index curves) : mSums(Matrix::Zero(curves, kColumns)) {}

  /// Scores a prediction, on the model's transformed scale, of the curves in `rows`. Returns the errors.
  /// Calls for different rows may run at once.
  Matrix add(const Indices &rows, const Matrix &observed, const Matrix &means, const Matrix &deviations,
             const Model &model, double confidence);
  Matrix add(const Indices &rows, const Matrix &observed, const Distribution &predicted, double confidence);
  Scores of(Index row) const { return scores(mSums.middleRows(row, 1)); }
  Scores pooled() const { return scores(mSums); }
  Scores pooled(const Indices &rows) const { return scores(mSums(rows, Eigen::all)); }

private:
  enum Column {
    Count,
    Error,
    Absolute,
    Squared,
    Standardised,
    Covered,
    Ranked,
    MeanObserved,
    MeanPredicted,
    SpreadObserved,
    SpreadPredicted,
    SpreadBoth,
    kColumns
  };

  static Scores scores(const ConstMatrixRef &sums);

  Matrix mSums;
};

}  // namespace curvekrige
