// Fitting a linear model of coregionalisation by REML.
//
//   gamma_ab(h) = sum over parts s of B_s(a, b) g_s(h),
//
// where each g_s is a structure or the nugget, and each B_s (variables × variables) is positive semi-definite
// (Wackernagel 2003, Multivariate Geostatistics). The fit minimises the deviance of jointlikelihood.h plus
//
//   shrinkage × sum over s of -log det(B_s scaled to a unit diagonal).
//
// The search is local, from one start. Its bounds and its 150 evaluations are round choices.
#pragma once

#include "curvekrige/variogram/fit.h"

namespace curvekrige {

struct CoregionalVariable {
  Points stations;
  Matrix columns;  ///< Replicates, such as slices: a row per station, and equally many for every variable
  /// The variance of each station's measurements, in an average column; infinite leaves it out. May be empty.
  Vector errors;
};

/// The covariance is a nugget plus one structure (two if nested), each with a matrix of sills L L', so the
/// model is always valid. Variables are scaled first, so their units do not matter. Each column has its own
/// variance, and the sills are those of an average column. `shrinkage` pulls the cross-correlations toward
/// zero, with about the weight of that many stations.
Coregionalisation fitCoregionalisation(const std::vector<CoregionalVariable> &variables,
                                       const ShapeOptions &shape, bool withNugget, double shrinkage,
                                       const Feedback &feedback = Feedback(),
                                       const Budget &budget = usualBudget());

}  // namespace curvekrige
