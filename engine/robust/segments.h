// Steps in one series, told from trends and from noise that wanders.
//
// The series is a level, a trend, a multiple of one covariate, k steps, and a Markov process with noise
// (curves/markov.h). Steps are added one at a time, each where it lowers the generalised sum of squares most,
// and the process is fitted again after each. Of those models the one with the least
//
//   -2 log likelihood + 17 (1 + r²) k
//
// is taken, where r is the correlation of the noise from one value to the next, since noise that wanders has
// more places that look like a step. A well that drifts is then explained by the process, and only what is
// abrupt counts as a step.
#pragma once

#include "curvekrige/curves/markov.h"

namespace curvekrige {

/// Without gaps.
struct DifferenceSeries {
  Vector times, values, covariate;
};

struct Segments {
  Indices starts;  ///< Of each segment but the first, in order
  Vector sizes;    ///< Of the step there
  MarkovProcess process;
  double strength = 0;  ///< The likelihood's gain over its penalty
};

/// No segment has under `fewest` values.
Segments segmentsOf(const DifferenceSeries &series, Index fewest);

/// The sizes of steps at those places, by generalised least squares.
Vector stepSizes(const DifferenceSeries &series, const Indices &starts, const MarkovProcess &process);

/// False if the series, which may have gaps, is constant in only some of its segments, or follows the
/// `reference` closely in one and with a clearly different slope in another.
bool keepsItsSwing(const Vector &values, const Vector &reference, const Indices &starts);

}  // namespace curvekrige
