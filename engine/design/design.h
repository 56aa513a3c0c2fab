// Where to add stations to a network, and which to close.
//
// Let v(t) be the kriging variance at target t, summed over the components, and w_t its weight. A design
// minimises
//
//   Mean:  sum of w_t v(t) / sum of w_t        Worst:  max of w_t v(t) / max of w_t.
//
// v depends on the places and the variograms alone, so these need no data. This follows Bohorquez, Giraldo
// and Mateu (2016, Statistical Methods & Applications 25), as the R package SpatFD does. The search is an
// exchange algorithm (Fedorov 1972, Theory of Optimal Experiments), which finds a local optimum; ledger.h
// prices its moves. See docs/design.md.
//
// Two criteria also know the values, from the present network's predictions in an Outlook. With u(t) the
// present variance, each is the weighted mean over the targets, and the mean over the slices k, of
//
//   Amount:     gain_tk f(share_k v),   f(x) = 1 - exp(-x) under the logarithm, and else x;
//   Threshold:  2 T(h, sqrt(v / (u - v)))   for v < u,
//               p (1 - q) + (1 - p) q       otherwise,   p = Phi(h),   q = Phi(margin_tk / sqrt(v - u)),
//
// where h = margin_tk / sqrt(u), Phi is the normal distribution and T is Owen's function. The first is the
// expected squared error in the data's units: a lognormal Z whose logarithm keeps the variance x has
// E[Z²] (1 - exp(-x)). The second is the probability that the map and the truth lie on opposite sides of the
// threshold. Further stations move the map towards the truth by a normal step of the variance u - v, and
// closing some moves it by an independent one of the variance v - u.
//
// Supported: part of curvekrige.h.
#pragma once

#include <optional>

#include "curvekrige/design/errorfield.h"

namespace curvekrige {

enum class Criterion {
  Mean,       ///< Of the targets' trace variances, by weight
  Worst,      ///< The largest of variance × weight, the heaviest target having the weight 1
  Amount,     ///< The mean variance in the data's own units
  Threshold,  ///< The share of the targets' weight that is expected on the wrong side of a threshold
};

/// What the present network predicts at the targets, for a sample of the slices.
struct Outlook {
  Vector shares;   ///< By slice: its variance on the kriged scale, for a unit of trace variance
  Matrix gains;    ///< Targets by slices: from that variance to the one in the data's units
  Matrix margins;  ///< Likewise: how far the prediction is from the threshold, in roots of trace variance
  bool isLogarithmic = false;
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
  Outlook outlook;  ///< Amount needs its gains, and Threshold its margins too; either may be empty otherwise
  Vector costs;     ///< Of the candidates, where there is a budget
  /// What the new stations may cost in all. `add` is then the most of them, or 0 for no limit.
  std::optional<double> budget;

  FieldModel model() const;
};

struct DesignStep {
  bool isAddition = true;
  Index index = 0;  ///< Among the candidates, or else among the stations
  /// The worst trace variance after it under that criterion, and else the mean one. kNoData while the
  /// stations cannot tell the drift.
  double variance = kNoData;
  /// Likewise in the data's units, as a standard error, and the value of Criterion::Threshold. Each is
  /// kNoData if the outlook lacks its part.
  double deviation = kNoData, wrongShare = kNoData;
};

struct Design {
  double before = kNoData;
  /// The additions, most useful first, then the closures, least harmful first.
  std::vector<DesignStep> steps;
  Places network;  ///< After all steps
  double deviationBefore = kNoData, wrongShareBefore = kNoData;
};

/// By greedy steps, then exchanges, then restarts from shaken designs while a fixed budget of operations
/// lasts. Deterministic, whatever the number of threads. Throws InputError for an impossible request.
Design designNetwork(const DesignProblem &problem, Feedback &feedback);

}  // namespace curvekrige
