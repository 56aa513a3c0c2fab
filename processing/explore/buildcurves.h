// The job of curves: a table in any layout to a curve layer.
#pragma once

#include "processing/common/log.h"
#include "processing/input/readers/pipeline.h"
#include "processing/output/files/destination.h"

namespace curvekrige {

struct CurveOutputs {
  Destination layer, netCdf, report;
};

struct CurveCounts {
  Index stations = 0, times = 0;
};

CurveCounts buildCurves(const input::CurveRequest &request, const CurveOutputs &outputs, Log &feedback);

}  // namespace curvekrige
