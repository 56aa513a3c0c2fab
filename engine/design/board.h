// The sites that a design may open or close, and the rules that bind them.
#pragma once

#include "curvekrige/design/design.h"

namespace curvekrige {

/// The design space: the feasible sites, the targets and the constraints of a checked problem, without what
/// can play no part in it.
struct Board {
  /// Throws InputError for an impossible request.
  Board(const DesignProblem &problem, Feedback &feedback);

  FieldModel model;
  Places fixed;
  Places sites;     ///< The stations that may close, then the candidates
  Indices origins;  ///< Each site's index among the problem's stations or candidates
  Index closable = 0;
  WeightedPlaces targets;  ///< Weights reach 1 for the worst, and else sum to 1
  Index add, remove;       ///< Under a budget, `add` is the most that it buys
  double spacing;
  Criterion criterion;

  bool isCandidate(Index site) const { return site >= closable; }
  /// Whether two different sites cannot both be open. Stations that already stand never clash.
  bool clash(Index a, Index b) const {
    return a != b && isCandidate(std::max(a, b)) &&
           (sites.points.row(a) - sites.points.row(b)).squaredNorm() < spacing * spacing;
  }
};

/// Sites to open and stations to close that meet the spacing, with no regard to variance: always the
/// candidate that rules out the fewest others. Throws InputError if that does not place them all.
struct Packing {
  Packing(const Board &board, const Feedback &feedback);
  Indices opened, closed;
};

}  // namespace curvekrige
