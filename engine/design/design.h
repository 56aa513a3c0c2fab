// Where to add stations to a network, and which to close.
//
// Let v(t) be the kriging variance at target t, summed over the components, and w_t its weight. A design
// minimises
//
//   Mean:  sum of w_t v(t) / sum of w_t        Worst:  max of w_t v(t) / max of w_t.
//
// v depends on the places and the variograms alone, so no data are needed. This follows Bohorquez, Giraldo
// and Mateu (2016, Statistical Methods & Applications 25), as the R package SpatFD does. The search is an
// exchange algorithm (Fedorov 1972, Theory of Optimal Experiments), which finds a local optimum; ledger.h
// prices its moves. See docs/design.md.
//
// Supported: part of curvekrige.h.
#pragma once

#include "curvekrige/design/errorfield.h"

namespace curvekrige {

enum class Criterion {
  Mean,   ///< Of the targets' trace variances, by weight
  Worst,  ///< The largest of variance × weight, the heaviest target having the weight 1
};

struct DesignProblem {
  std::vector<Variogram> components;  ///< Kriged apart; one for a scalar variable, or for the trace method
  bool estimateMean = true;
  Places stations;  ///< May be none; no two at one place
  Indices kept;     ///< Stations that must stay
  Places candidates;
  Places targets;
  Vector weights;  ///< Of the targets; empty for equal ones
  Index add = 0, remove = 0;
  double spacing = 0;  ///< The least distance from a new station to any other that is open
  Criterion criterion = Criterion::Mean;

  FieldModel model() const;
};

struct DesignStep {
  bool isAddition = true;
  Index index = 0;            ///< Among the candidates, or else among the stations
  double variance = kNoData;  ///< The criterion after it; kNoData while the stations cannot tell the drift
};

struct Design {
  double before = kNoData;
  /// The additions, most useful first, then the closures, least harmful first.
  std::vector<DesignStep> steps;
  Places network;  ///< After all steps
};

/// By greedy steps, then exchanges, then restarts from shaken designs while a fixed budget of operations
/// lasts. Deterministic, whatever the number of threads. Throws InputError for an impossible request.
Design designNetwork(const DesignProblem &problem, Feedback &feedback);

}  // namespace curvekrige
