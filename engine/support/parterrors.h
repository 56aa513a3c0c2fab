// The standard error of a mean or a sum whose terms come from several models, or are only partly there.
//
// Part j has the share q_j of the terms, whose weighted standard errors add up to S_j. Over all the terms,
// its model's errors would average down to the share f_j. Over fewer they average less, to at most
// min(1, f_j / sqrt(q_j)). The whole has the larger of
//
//   the sum of f_j S_j   and   the root of the sum of (min(1, f_j / sqrt(q_j)) S_j)².
//
// The first is exact where the errors are wholly correlated, and the second where they are independent.
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

class PartErrors {
public:
  PartErrors(Index rows, Index columns)
      : mSum(Eigen::ArrayXXd::Zero(rows, columns)), mSquares(Eigen::ArrayXXd::Zero(rows, columns)) {}

  /// S, f S and q.
  void add(const Eigen::ArrayXXd &bound, const Eigen::ArrayXXd &averaged, const Eigen::ArrayXXd &share) {
    mSum += (share > 0).select(averaged, 0 * bound);
    mSquares += (share > 0).select((averaged / share.sqrt()).min(bound).square(), 0 * bound);
  }
  Matrix total() const { return mSum.max(mSquares.sqrt()); }

private:
  Eigen::ArrayXXd mSum, mSquares;
};

}  // namespace curvekrige
