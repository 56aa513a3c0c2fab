// Bounded minimisation, through NLopt.
//
// Both find a local minimum of f(x) for lower <= x <= upper, with a bound of each kind per parameter, and
// return the best point seen. BOBYQA is Powell's (2009, report DAMTP 2009/NA06), and L-BFGS is Liu and
// Nocedal's (1989, Mathematical Programming 45). The defaults of Search are round choices.
#pragma once

#include <functional>

#include "curvekrige/core/types.h"

namespace curvekrige {

struct Search {
  Vector lower, upper;
  double tolerance = 1e-2;  ///< On the parameters without a gradient; on the relative value with one
  int evaluations = 300;
};

struct Minimum {
  Vector at;
  double value = kInfinity;
};

/// Without derivatives (BOBYQA), for parameters in which a step of 0.5 is moderate. The function may return
/// infinity, or throw.
Minimum minimise(const std::function<double(const Vector &)> &function, const Vector &start,
                 const Search &search);

/// With the gradient (L-BFGS), which the function writes into its second argument.
Minimum minimiseWithGradient(const std::function<double(const Vector &, Vector &)> &function,
                             const Vector &start, const Search &search);

}  // namespace curvekrige
