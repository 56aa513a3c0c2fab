// Fitting a linear model of coregionalisation by REML.
#pragma once

#include "curvekrige/variogram/fit.h"

namespace curvekrige {

struct CoregionalVariable {
  Points stations;
  Matrix columns;  ///< Replicates, such as slices: a row per station, and equally many for every variable
};

/// The covariance is a nugget plus one structure (two if nested), each with a matrix of sills L L', so the
/// model is always valid. Variables are scaled first, so their units do not matter. Each column has its own
/// variance, and the sills are those of an average column. `shrinkage` pulls the cross-correlations toward
/// zero, with about the weight of that many stations.
Coregionalisation fitCoregionalisation(const std::vector<CoregionalVariable> &variables,
                                       const ShapeOptions &shape, bool withNugget, double shrinkage,
                                       const Feedback &feedback = Feedback());

}  // namespace curvekrige
