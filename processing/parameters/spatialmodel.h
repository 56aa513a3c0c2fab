// The parameters of the spatial model.
#pragma once

#include "curvekrige/fitting/options.h"
#include "processing/input/sites.h"
#include "processing/parameters/declaration.h"
#include "processing/run.h"

namespace curvekrige {

/// MODEL.
Parameter declareFamily(Declaration &declaration, const QString &help);
/// Declares MODEL, which it returns, and FIT, NUGGET, KAPPA, NESTED, ANISOTROPY, BINS, MAX_DISTANCE,
/// ESTIMATOR.
Parameter declareVariogramFit(Declaration &declaration);
VariogramOptions readVariogramOptions(const Run &run);

/// VARIOGRAM.
Parameter declareGivenVariogram(Declaration &declaration);
/// Empty if VARIOGRAM is unset.
std::vector<Variogram> readGivenVariograms(const Run &run);

/// DISTANCE.
void declareDistance(Declaration &declaration);
/// The space in which distances between these locations are measured.
Space readSpace(const Run &run, const Matrix &xy, const QgsCoordinateReferenceSystem &crs);
/// "m", "degrees" and so on; empty if it is not known.
QString distanceUnit(const Space &space, const QgsCoordinateReferenceSystem &crs);

/// METHOD, with all of kriging's words.
void declareMethod(Declaration &declaration);
/// MEAN.
void declareMean(Declaration &declaration);
/// NEIGHBOURS and RADIUS.
void declareNeighbourhood(Declaration &declaration);
/// TRANSFORM, MINIMUM and MAXIMUM.
void declareTransform(Declaration &declaration);
/// TREND, whose words are in the order of Trend, up to the `richest`.
Parameter declareTrend(Declaration &declaration, const QString &help, Trend richest = Trend::Spline);

/// Smoothing, COMPONENTS and all of the above but TREND.
void declareSpatialModel(Declaration &declaration);

/// Reads whichever of these are declared, with METHOD, DRIFT_MODEL, DRIFT_SMOOTHING and DRIFT_LAMBDAS.
FitOptions readFitOptions(const Run &run);

}  // namespace curvekrige
