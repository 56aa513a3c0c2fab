// Gathers what a model is fitted to: the stations' curves, covariates and covariables.
#pragma once

#include "curvekrige/fitting/options.h"
#include "processing/parameters/declaration.h"
#include "processing/prediction/drift.h"
#include "processing/run.h"

namespace curvekrige {

/// DRIFT_RASTERS.
Parameter declareDriftRasters(Declaration &declaration, const QString &help);

QList<QgsRasterLayer *> readDriftRasters(const Run &run);
/// DRIFT_FIELDS.
Parameter declareDriftFields(Declaration &declaration, const QString &help);

/// The sources in DRIFT_RASTERS and DRIFT_FIELDS, with the rasters open. A raster with several bands is a
/// series over the `observed` times.
std::vector<DriftSource> readDriftSources(Run &run, const Slices &observed);

/// Fits a model to each layer in DRIFT_CURVES, and appends it to `sources`.
void addDriftCurves(Run &run, const CurveLayer &layer, std::vector<DriftSource> &sources, Feedback &progress);

/// The layer's curves alone, in the space that DISTANCE names.
Observations observationsOf(const Run &run, const CurveLayer &layer);

/// The same with the covariates at the stations, and COVARIABLES. A station that lacks a covariate is named
/// and taken out of `layer`.
Observations readObservations(Run &run, CurveLayer &layer, const std::vector<DriftSource> &sources);

}  // namespace curvekrige
