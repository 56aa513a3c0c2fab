// The report's section on whether the intervals hold everywhere, and at every confidence.
#pragma once

#include "curvekrige/fitting/crossvalidation.h"
#include "processing/input/data/sites.h"
#include "processing/report/page.h"

namespace curvekrige {

/// A number at each station, by whose fifths the stations are grouped.
struct StationProperty {
  QString name;
  Vector values;
};

/// A reliability plot, and the coverage at `confidence` by region, by each property and by season.
void addCoverage(Page &page, const CurveLayer &layer, const Validation &validation,
                 const std::vector<StationProperty> &properties, double confidence);

}  // namespace curvekrige
