// Shares out the progress bar by the work that a job's steps will take.
//
// The efforts are about seconds on two cores, as benchmarks/run progress finds them. Only their ratios count.
#pragma once

#include <initializer_list>
#include <numeric>
#include <vector>

#include "curvekrige/core/feedback.h"

namespace curvekrige {
namespace effort {

/// `values` are stations times times.
inline double ofFitting(double values, bool isVariogramGiven) {
  return (isVariogramGiven ? 0.4 : 0.9) + 3e-7 * values;
}
inline double ofValidating(double values, bool isOfAll) { return 0.05 + (isOfAll ? 2e-7 : 3e-8) * values; }
inline double ofSaving(double values) { return 0.01 + 1.8e-7 * values; }
/// Solving for a place costs as much as over a thousand of its values.
inline double ofPredicting(double places, double valuesEach) { return 4e-9 * places * (1200 + valuesEach); }
inline constexpr double kOfPlainKriging = 0.4, kOfAreas = 1, kOfReport = 0.5;

}  // namespace effort

/// Steps that follow each other from `first` to the end of the parent's progress, each as long as its effort.
inline std::vector<Phase> phasesFor(Feedback &parent, double first, std::initializer_list<double> efforts) {
  const double total = std::accumulate(efforts.begin(), efforts.end(), 1e-9), unit = (1 - first) / total;
  std::vector<Phase> phases;
  for (const double effort : efforts) {
    phases.emplace_back(parent, first, first + unit * effort);
    first += unit * effort;
  }
  return phases;
}

}  // namespace curvekrige
