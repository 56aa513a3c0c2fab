// The job of simulate.
#pragma once

#include "processing/common/log.h"
#include "processing/simulation/options.h"

namespace curvekrige {

struct SimulationSummary {
  QString variogram;
  Transform::Kind scale = Transform::Kind::None;  ///< Of the variogram
};

SimulationSummary simulateCurves(const SimulateOptions &options, Log &feedback);

}  // namespace curvekrige
