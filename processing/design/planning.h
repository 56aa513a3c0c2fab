// The job of design.
#pragma once

#include "processing/common/log.h"
#include "processing/design/options.h"

namespace curvekrige {

struct DesignSummary {
  std::optional<double> before;  ///< Unset where the existing stations cannot estimate the mean
  double after = 0;
  QString variogram;
  Transform::Kind scale = Transform::Kind::None;  ///< Of the variogram and the variances
};

DesignSummary planNetwork(const DesignOptions &options, Log &feedback);

}  // namespace curvekrige
