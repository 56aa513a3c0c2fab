// The parameters of covariates.
#pragma once

#include "processing/parameters/layers.h"
#include "processing/prediction/observations.h"

namespace curvekrige {

inline constexpr Rasters kDriftRasters("DRIFT_RASTERS", QT_TR_NOOP("Covariate rasters"));
inline constexpr FieldNames kDriftFields("DRIFT_FIELDS", QT_TR_NOOP("Covariate fields"), "", kInput);

std::vector<DriftSource> openDriftRasters(const Arguments &arguments);
/// Both of these, and DISTANCE.
ObservationOptions readCovariates(const Arguments &arguments);

}  // namespace curvekrige
