// What `indices` is asked.
#pragma once

#include "curvekrige/indices/estimator.h"
#include "processing/indices/question.h"
#include "processing/input/readers/layerinput.h"
#include "processing/prediction/outputs/areas.h"
#include "processing/prediction/outputs/reach.h"

namespace curvekrige {

struct IndexOptions {
  QString path;
  std::vector<DriftSource> rasters;  ///< Open, in place of the model's own
  std::optional<DriftSource> bottom;
  IndexQuestion question;
  std::optional<double> threshold;
  double confidence = 0.9;
  std::uint64_t seed = 1;

  GridOptions grid;
  Trimming trimming;
  std::optional<LayerInput> targets;
  AreaOptions areas;
  AreaIndex areaIndex = AreaIndex::MeanOfPlaces;
  CurveLayout layout = CurveLayout::Long;
  Destination values, deviation, lower, upper, probability;  ///< Rasters
  Destination points, scores, report;
};

}  // namespace curvekrige
