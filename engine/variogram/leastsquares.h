// Fitting a model to an empirical variogram.
//
// It minimises the sum over bins of w (gamma - model(h))², where w is 1 or pairs / h² (gstat's fit methods 6
// and 7; Pebesma 2004, Computers & Geosciences 30). In the weight, h is at least a fiftieth of the greatest
// distance, a round choice that keeps one close pair from ruling the fit.
#pragma once

#include "curvekrige/variogram/empirical.h"
#include "curvekrige/variogram/shapes.h"

namespace curvekrige {

/// Unweighted, or with gstat's weights: the pairs over the squared distance.
enum class LagWeights { Equal, PairsOverDistance };

double squaredError(const EmpiricalVariogram &empirical, const Variogram &model, LagWeights weights);

/// The global optimum, as far as a scan of the ranges finds it. The sills are solved for exactly at each
/// shape.
Variogram fitLeastSquares(const EmpiricalVariogram &empirical, const ShapeOptions &shape,
                          std::optional<double> nugget, LagWeights weights,
                          const Feedback &feedback = Feedback());

}  // namespace curvekrige
