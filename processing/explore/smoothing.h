// The job of smooth.
#pragma once

#include "curvekrige/curves/smoothing.h"
#include "processing/common/log.h"
#include "processing/input/readers/layerinput.h"
#include "processing/input/time/times.h"
#include "processing/output/tables/curvetable.h"

namespace curvekrige {

struct SmoothOptions {
  QString title;  ///< Of the report
  LayerInput stations;
  SmoothingOptions smoothing;
  SliceOptions slices;
  CurveLayout layout = CurveLayout::Long;
  double confidence = 0.9;  ///< Of the filled record's intervals
  Destination curves, filled, report;
};

struct SmoothSummary {
  Smoother smoother;
  Index basisSize = 0;
};

SmoothSummary smoothCurves(const SmoothOptions &options, Log &feedback);

}  // namespace curvekrige
