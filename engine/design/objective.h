// The value of a network under any criterion, and its best moves.
//
// The ledgers price every move exactly for a weighted mean of the variances. Amount and Threshold are not
// such means. So each target is weighted by its loss for a unit of variance, which ranks the moves, and the
// best of those are then priced target by target. On a small problem, that is all of them.
#pragma once

#include "curvekrige/design/arrangement.h"
#include "curvekrige/design/losses.h"

namespace curvekrige {

class DesignObjective {
public:
  /// `network` must be the stations as they stand. All three must outlive this.
  DesignObjective(const DesignProblem &problem, const Board &board, Arrangement &network, Feedback &feedback);

  double value(Criterion criterion) const;
  /// As Arrangement::best(). A search that asks in several `parts` shares the work among them.
  std::optional<Move> best(Criterion criterion, const Indices &outs, const Indices &ins, double bound,
                           bool keepSpacing = true, Index parts = 1);
  /// The addition that gains the most for its cost, under any criterion but the worst.
  std::optional<Move> bestBuy(Criterion criterion, const Indices &ins, const Vector &costs);
  /// Undoes Arrangement::reweight().
  void resetWeights() { mNetwork.reweight(mWeights); }
  /// The variance, the standard error and the wrong share of the network as it is.
  DesignStep figures() const;

private:
  static bool knowsValues(Criterion criterion) { return criterion > Criterion::Worst; }
  /// By site, the fall in the weighted mean variance if it opens once `out` has closed.
  Vector gainsAfter(Index out) const;
  /// Prices those of `ins` with the highest `merits`, as many as `count`.
  std::vector<Move> priced(Index out, Indices ins, const Vector &merits, Index count);

  const Board &mBoard;
  Arrangement &mNetwork;
  Quiet mFeedback;
  TargetLosses mLosses;
  std::optional<LossTable> mTable;
  Vector mWeights;  // of the targets, in the ledgers
};

}  // namespace curvekrige
