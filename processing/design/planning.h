// The job of design.
#pragma once

#include "processing/common/log.h"
#include "processing/design/options.h"

namespace curvekrige {

struct DesignSummary {
  std::optional<double> before;  ///< Unset where the existing stations cannot estimate the mean
  double after = 0;
  /// In the data's units, and on the wrong side of the threshold. Unset where they are not known.
  std::optional<double> deviationBefore, deviationAfter, wrongShareBefore, wrongShareAfter;
  std::optional<double> cost;  ///< Set under a budget
  QString variogram;
  Transform::Kind scale = Transform::Kind::None;  ///< Of the variogram and the variances
};

DesignSummary planNetwork(const DesignOptions &options, Log &feedback);

}  // namespace curvekrige
