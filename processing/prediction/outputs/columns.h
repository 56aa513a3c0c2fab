// The columns that points and areas share.
#pragma once

#include "curvekrige/prediction/distribution.h"
#include "processing/output/rasters/quantiles.h"

namespace curvekrige {

struct PredictedColumns {
  double confidence = 0.9;
  std::optional<double> threshold;
  std::vector<double> quantiles;

  QStringList names() const {
    return QStringList{"value", "sd", "lower", "upper"} +
           (threshold ? QStringList{"probability"} : QStringList()) + quantileNames(quantiles);
  }

  std::vector<Matrix> of(const Distribution &predicted, Matrix values) const {
    std::vector<Matrix> series{std::move(values), predicted.sd(), predicted.lower(confidence),
                               predicted.upper(confidence)};
    if (threshold) series.push_back(predicted.probabilityAbove(*threshold));
    for (const double level : quantiles) series.push_back(predicted.quantile(level));
    return series;
  }
};

}  // namespace curvekrige
