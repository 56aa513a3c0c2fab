#include "processing/parameters/common.h"

namespace curvekrige {

std::uint64_t readSeed(const Arguments &arguments) { return arguments[kSeed]; }

double readConfidence(const Arguments &arguments) {
  const double confidence = arguments[kConfidence];
  if (confidence <= 0 || confidence >= 1) refuse(tr("CONFIDENCE must lie between 0 and 1, such as 0.9."));
  return confidence;
}

}  // namespace curvekrige
