// Fitting a model to an empirical variogram.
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
