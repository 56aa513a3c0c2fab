// What a simulation is asked.
#pragma once

#include "curvekrige/simulation/ensemble.h"
#include "curvekrige/simulation/simulator.h"
#include "processing/input/time/periods.h"
#include "processing/prediction/observations/modelinputs.h"
#include "processing/prediction/outputs/areas.h"

namespace curvekrige {

struct SimulateOptions : ModelInputs {
  QString savedModel;  ///< A path, in place of the stations and the options of the fit
  SliceOptions slices;
  PeriodOptions periods;
  AreaOptions areas;  ///< Its table holds the realisations
  std::optional<DriftSource> bottom;
  std::optional<Vector> meanCurve;  ///< Serves only without stations

  SimulationOptions draws;
  EnsembleOptions ensemble;    ///< Its probabilities in any order
  std::optional<Index> saved;  ///< How many realisations are written. Unset: all
  CurveLayout layout = CurveLayout::Long;

  Destination realisations, mean, deviation, quantiles, exceedance, breach;  ///< Rasters
  Destination points, pointSummary, areaSummary, report;

  bool wantsRasters() const {
    return std::ranges::any_of(std::array{&realisations, &mean, &deviation, &quantiles, &exceedance, &breach},
                               &Destination::isWanted);
  }
  bool needsGrid() const { return wantsRasters() || report.isWanted() || (!targets && !areas.polygons); }
};

}  // namespace curvekrige
