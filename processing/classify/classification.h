// The job of classify.
#pragma once

#include "curvekrige/classification/classification.h"
#include "processing/classify/recordingset.h"
#include "processing/common/log.h"
#include "processing/output/files/destination.h"

namespace curvekrige {

struct ClassifyOptions {
  RecordingSetOptions recordings;
  ClassificationOptions classification;
  QString metricName;  ///< For the report
  Destination labels, confusion, means, report;
};

Classification labelRecordings(const ClassifyOptions &options, Log &feedback);

}  // namespace curvekrige
