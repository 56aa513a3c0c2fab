// Choosing among predictors, and averaging them, by their held-out errors.
//
// A contender is a candidate predictor, and its handicap is a complexity penalty. With n stations, E_k the
// errors of candidate k, h_k its penalty and S the least squared error of any, the weights w minimise
//
//   n |sum of w_k E_k|² / S + sum of w_k h_k + 2 sum of w_k log w_k,    over w >= 0 with sum 1.
//
// The first term is stacking (Breiman 1996, Machine Learning 24, 49-64). For equal errors the other two give
// Akaike's weights, in proportion to exp(-h_k / 2).
#pragma once

#include "curvekrige/core/types.h"

namespace curvekrige {

struct Contender {
  const Matrix *errors;  ///< Held out, stations by times, with zero where nothing was scored
  /// Its variograms were fitted to the stations that score it, which flatters it the more, the more freedom
  /// it had. This is added to stations × log(squared error), as in Akaike's criterion.
  double handicap = 0;
  Index cost = 1;
};

/// The position of the contender with the lowest handicapped score.
Index bestContender(const std::vector<Contender> &contenders);

/// Weights that sum to 1, over contenders whose costs sum to at most `budget` (or over one alone).
///
/// They minimise the handicapped score of the average, less a multiple of their entropy. So a contender that
/// wins clearly gets all the weight, and ones that the stations cannot tell apart share it.
Vector averagingWeights(const std::vector<Contender> &contenders, Index budget);

}  // namespace curvekrige
