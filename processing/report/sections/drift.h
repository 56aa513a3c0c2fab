// The report's sections on the drift.
#pragma once

#include "curvekrige/diagnostics/effects.h"
#include "processing/input/data/sites.h"
#include "processing/report/page.h"

namespace curvekrige {

/// A covariate's range at the stations, beside that at the places predicted.
struct CovariateRange {
  QString name;
  double stationLow = 0, stationHigh = 0;
  double placeLow = kInfinity, placeHigh = -kInfinity;
  Matrix below, above;  ///< The coordinates of the sampled places beyond each end
  double share = 0;     ///< Of the sampled values, beyond either end
  double heldLow = -kInfinity, heldHigh = kInfinity;  ///< Values beyond these count as these
};

/// A figure for each spline, and for each term in the coordinates. `unit` is that of the distances.
void addDriftEffects(Page &page, const std::vector<DriftEffect> &effects, const CurveLayer &layer,
                     const QString &unit, double confidence);
/// Adds nothing without ranges.
void addCovariateRanges(Page &page, const std::vector<CovariateRange> &ranges, const Sites &stations);

}  // namespace curvekrige
