// The job of outliers.
#pragma once

#include "curvekrige/screening/screening.h"
#include "processing/common/log.h"
#include "processing/output/files/destination.h"
#include "processing/prediction/observations/observations.h"

namespace curvekrige {

struct OutlierOptions {
  LayerInput stations;
  ObservationOptions observations;
  ScreeningOptions screening;
  Destination verdicts, clean, report;
};

/// Returns the number of stations flagged.
int screenStations(const OutlierOptions &options, Log &feedback);

}  // namespace curvekrige
