// The steps that a Predictor takes at any places and a PatchPredictor takes on patches.
#pragma once

#include "curvekrige/prediction/distribution.h"

namespace curvekrige {

/// With the drift of this model. `fixed` are the covariates that are constant in time.
Targets locateFor(const Model &model, Points points, const Matrix &fixed);

/// The first slice in which a block has weight, and the number of slices from there to the last.
std::pair<Index, Index> spanOfWeight(const Eigen::RowVectorXd &weight);

/// The surface's regressors at the stations.
Matrix surfaceAtStations(const Model &model);
/// By place, r' V r of predictor.h for a unit of the surface's noise. `rest` has the rows r.
Vector surfaceVariances(const Gam &surface, const Matrix &rest);
/// The same for the varying drift, places by slices. `covariances` are the drift's at those slices.
Matrix varyingVariances(const std::vector<Matrix> &rests, const Matrix &covariances);

/// On the transformed scale, places by slices. The deviations may be empty.
struct CentresAndDeviations {
  Matrix centres, deviations;
};

/// Of a model that is not rain. `along` is of a direction's other component.
Distribution distributionFrom(const Model &model, const Vector &slices, CentresAndDeviations own,
                              const CentresAndDeviations &along, Vector traceVariance);

}  // namespace curvekrige
