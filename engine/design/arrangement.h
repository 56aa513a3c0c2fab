// A network under design: which sites are open, and what each change would bring.
#pragma once

#include <functional>
#include <optional>

#include "curvekrige/design/board.h"
#include "curvekrige/design/ledger.h"

namespace curvekrige {

/// Closes one site, opens one, or both; -1 for none.
struct Move {
  Index out = -1, in = -1;
  double value = kInfinity;  ///< The criterion after it
};

/// The current design of the exchange algorithm. It starts with the stations as they stand, and is computed
/// afresh after 200 updates, or one a station if that is more: a round choice that bounds rounding error.
class Arrangement {
public:
  Arrangement(const Board &board, Feedback &feedback);

  bool isOpen(Index site) const { return mSlots[site] >= 0; }
  Indices openSites() const;
  /// Whether `in` is closed, and would keep the spacing once `out` is.
  bool fits(Index in, Index out = -1) const;
  /// At the targets.
  Vector variances() const;
  /// The mean is under the weights of reweight(); the worst always under the board's.
  double value(Criterion criterion) const;
  /// The operations spent so far.
  double work() const { return mWork; }

  /// The best move below `bound` that closes one of `outs` and opens one of `ins`. Either may be {-1}. Of
  /// equals, the first is taken.
  std::optional<Move> best(Criterion criterion, const Indices &outs, const Indices &ins, double bound,
                           bool keepSpacing = true);
  void apply(const Move &move);
  /// Opens just these sites, which must be in increasing order.
  void moveTo(const Indices &sites);
  void reweight(const Vector &weights);
  /// Computes afresh what the updates have carried along.
  void rebuild();

private:
  friend class DesignObjective;

  void countClashes(Index site, Index change);
  void improveWorst(Index out, const Indices &ins, bool keepSpacing, Move &best) const;

  const Board &mBoard;
  Quiet mFeedback;
  Vector mWeights;
  Indices mSlots;    // by site
  Indices mVacant;   // slots
  Indices mClashes;  // by site, with the open ones
  std::vector<Ledger> mLedgers;
  Index mUpdates = 0;
  double mWork = 0;
};

}  // namespace curvekrige
