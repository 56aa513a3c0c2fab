// Gathers what a model is fitted to: the stations' curves, covariates and covariables.
#pragma once

#include "curvekrige/fitting/options.h"
#include "processing/input/readers/layerinput.h"
#include "processing/prediction/observations/drift.h"
#include "processing/prediction/observations/waters.h"

namespace curvekrige {

struct ObservationOptions {
  DistanceOptions distance;
  std::vector<DriftSource> rasters;  ///< Open
  /// The kth of numbers gives the points' own values for the kth single-band raster. One of text holds
  /// classes.
  QStringList fields;
  std::vector<LayerInput> curves;  ///< Measured covariates, each kriged in turn
  std::vector<LayerInput> covariables;
  QString errorField;
  std::optional<Sampling> sampling;  ///< Unset: cubic for a coarse raster

  bool derivesLandforms = false;
  /// The sum of the given variograms. With it, a run has no landforms that it does not read, and only
  /// DRIFT_CLASSES says which rasters hold classes.
  std::optional<Variogram> given;
};

/// How stations are read for a model, which takes each value at its own time.
inline constexpr ReadOptions kForModel{.ownTimes = input::OwnTimes::Model};

/// Fits a model to each layer of covariate curves, and appends it to `sources`.
void addDriftCurves(const ObservationOptions &options, const CurveLayer &layer,
                    std::vector<DriftSource> &sources, Feedback &feedback);

/// The layer's curves, the covariates at its stations, and the covariables. A station that lacks a covariate
/// is named and taken out of `layer`, which must have its waters by now.
Observations readObservations(const ObservationOptions &options, CurveLayer &layer,
                              const std::vector<DriftSource> &sources, Feedback &feedback);

/// Adds the source's name to the observations, and says there if it is unused. Returns its place among the
/// covariates that are fixed, or among those that vary in time.
Index listCovariate(const DriftSource &source, Observations &observations);

/// Fills a varying covariate's gaps at the stations, as under a passing cloud. A station that it never covers
/// stays without.
void fillSeriesHoles(Observations &observations, Index covariate, Feedback &feedback);

}  // namespace curvekrige
