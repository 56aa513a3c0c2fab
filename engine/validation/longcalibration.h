// calibration.h for a record so long that its held-out prediction is never held whole.
//
// What holds for all times comes from a sample of them: the one factor, the coefficients of the local
// variance, and the shape of the errors. One pass over the record then gives each slice its own factor, and
// the local variance its standardised errors.
#pragma once

#include <functional>

#include "curvekrige/validation/calibration.h"

namespace curvekrige {

/// At some of the times: the uncalibrated prediction, and what was observed, on the transformed scale.
struct HeldOutSlices {
  Latent predicted;
  Matrix observed;
};

/// `heldOutAt` is called for the `sample`, and then on all cores for runs of times that cover the record.
void calibrateLongRecord(Model &model, const Targets &targets, const Indices &sample,
                         const std::function<HeldOutSlices(const Indices &times)> &heldOutAt,
                         const CalibrationOptions &options, const Budget &budget, Feedback &feedback);

}  // namespace curvekrige
