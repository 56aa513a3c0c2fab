// From the draws of an index to its value, standard error, quantiles and probability.
//
// The value is the draws' mean. Their distances from their median are multiplied by a factor that held-out
// stations give. An index that exists in fewer than half of the draws, such as the last frost where there is
// seldom any, has no value.
//
// A trend is Student's t about the draws' mean. Its variance is the sum of theirs, m, and of s from the
// scatter about the line. With n degrees of freedom in s, it has n (1 + m / s)².
#pragma once

#include <optional>

#include "curvekrige/indices/comparison.h"
#include "curvekrige/model/model.h"

namespace curvekrige {

struct IndexRequest {
  std::vector<double> levels;  ///< The probabilities of the quantiles
  std::optional<double> threshold;
};

/// Places by outputs.
struct IndexEstimate {
  Matrix values, deviations;
  std::vector<Matrix> quantiles;
  Matrix probabilities;  ///< Of being above the threshold; empty without one

  /// Without any value.
  static IndexEstimate blank(Index places, Index outputs, const IndexRequest &request);
};

/// The values that an index can take.
struct IndexRange {
  Vector lowest, highest;  ///< By output
  bool isWhole = false;

  static IndexRange of(const IndexPlan &plan, const Model &model);
  /// A quantile of the draws, once its distance from their median has been multiplied by `factor`.
  double widened(Index output, double quantile, double median, double factor) const;
};

/// Fills `count` rows from `first` on.
void summariseDraws(ComparedDraws compared, const IndexRange &range, double factor,
                    const IndexRequest &request, Index first, Index count, IndexEstimate &estimate);

}  // namespace curvekrige
