// The days, weeks and years that some series follow.
//
// A harmonic is a cosine and a sine. It is fitted to each series by generalised least squares, beside a
// level, and explains a sum of squares q of the standardised errors. Without a cycle, q is 2 on average. With
// coefficients of the variance s, it is 2 + s times the trace of their information, which estimates s. A
// process that is not quite right raises q too, so a harmonic must also stand out of the waves beside it.
#pragma once

#include "curvekrige/curves/markov.h"

namespace curvekrige {

struct Cycles {
  Matrix shapes;     ///< Times by harmonics' cosines and sines
  Vector variances;  ///< Of the coefficient of each
};

/// The harmonics that stand out of the process. `series` has a column for each, with kNoData at gaps. Times
/// may count hours, days, weeks, months or years.
Cycles cyclesOf(const Vector &times, const Matrix &series, const MarkovProcess &process);

}  // namespace curvekrige
