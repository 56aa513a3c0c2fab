// Bounded minimisation, through NLopt.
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
