// The job of fpca.
#pragma once

#include "curvekrige/curves/fpca.h"
#include "curvekrige/curves/smoothing.h"
#include "processing/common/log.h"
#include "processing/input/readers/layerinput.h"
#include "processing/output/files/destination.h"

namespace curvekrige {

struct FpcaOptions {
  QString title;  ///< Of the report
  LayerInput stations;
  SmoothingOptions smoothing;
  ComponentOptions components;
  Destination scores, eigenvalues, harmonics, report;
};

Components analyseComponents(const FpcaOptions &options, Log &feedback);

}  // namespace curvekrige
