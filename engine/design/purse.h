// What a design's budget still allows.
#pragma once

#include "curvekrige/design/board.h"

namespace curvekrige {

/// Allows for rounding, so that 0.1 and 0.2 fit into 0.3.
inline bool isWithin(double cost, double budget) { return cost <= budget * (1 + 1e-9); }

class Purse {
public:
  Purse(const DesignProblem &problem, const Board &board)
      : mCosts(Vector::Zero(board.sites.size())), mBudget(problem.budget.value_or(kInfinity)) {
    for (Index site = board.closable; site < mCosts.size(); ++site)
      mCosts[site] = problem.costs[board.origins[site]];
  }

  /// By site.
  const Vector &costs() const { return mCosts; }
  /// Those of the `offers` that can each be bought as well as `bought`, less the site `returned`.
  Indices affordable(Indices offers, const Indices &bought, Index returned = -1) const {
    double spent = 0;
    for (const Index site : bought) spent += site == returned ? 0 : mCosts[site];
    std::erase_if(offers, [&](Index site) { return !isWithin(spent + mCosts[site], mBudget); });
    return offers;
  }

private:
  Vector mCosts;
  double mBudget;
};

}  // namespace curvekrige
