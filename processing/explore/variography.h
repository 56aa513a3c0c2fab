// The job of variogram.
#pragma once

#include "curvekrige/diagnostics/survey.h"
#include "processing/common/log.h"
#include "processing/output/files/destination.h"
#include "processing/prediction/observations/observations.h"

namespace curvekrige {

struct VariographyOptions {
  QString title;  ///< Of the report
  LayerInput stations;
  ObservationOptions observations;
  FitOptions fit;
  Destination lags, models, components, report;
};

struct VariographySummary {
  RankedVariogram best;
  std::vector<Variogram> components;
};

VariographySummary analyseVariograms(const VariographyOptions &options, Log &feedback);

}  // namespace curvekrige
