// The parameters of covariates.
#pragma once

#include "processing/parameters/declaration.h"
#include "processing/parameters/layers.h"
#include "processing/prediction/observations/observations.h"

namespace curvekrige {

inline constexpr Rasters kDriftRasters("DRIFT_RASTERS", QT_TR_NOOP("Covariate rasters"));
inline constexpr Rasters kDriftClasses(
    "DRIFT_CLASSES", QT_TR_NOOP("Covariate rasters of classes"),
    QT_TR_NOOP(
        "Such as land cover or soil type. Each class with enough stations gets an effect of its own."));
inline constexpr Choice<std::optional<Sampling>> kDriftSampling(
    "DRIFT_SAMPLING", QT_TR_NOOP("Sampling of covariate rasters"),
    QT_TR_NOOP("Auto is cubic for a raster with fewer than 100 cells across the stations, unless VARIOGRAM "
               "is given, and else bilinear."),
    {{"auto", std::nullopt},
     {"cubic", Sampling::Cubic},
     {"bilinear", Sampling::Bilinear},
     {"nearest", Sampling::Nearest}});
inline constexpr Choice<bool> kLandforms(
    "LANDFORMS", QT_TR_NOOP("Landforms"),
    QT_TR_NOOP(
        "Auto derives further covariates from the raster that holds elevation: the height above the valley "
        "floor, the position in the terrain, exposure, and nearness to the sea. They are used as far as they "
        "help."),
    {{"auto", true}, {"off", false}});
inline constexpr FieldNames kDriftFields("DRIFT_FIELDS", QT_TR_NOOP("Covariate fields"), "", kInput);

/// DRIFT_CLASSES and DRIFT_SAMPLING.
void declareDriftOptions(Declaration &declaration);

std::vector<DriftSource> openDriftRasters(const Arguments &arguments);
/// Those of the parameters above that the algorithm has, DISTANCE and ERROR_FIELD.
ObservationOptions readCovariates(const Arguments &arguments);

}  // namespace curvekrige
