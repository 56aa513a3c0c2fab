// Calibrating standard errors and intervals on leave-one-out errors.
#pragma once

#include "curvekrige/kriging/predictor.h"

namespace curvekrige {

/// `heldOut` predicts `observed` (stations by times, transformed, with gaps) without each station. Sets the
/// model's calibration and rescales its blocks' profiles:
/// 1. one factor makes the mean variance equal the mean squared error;
/// 2. a factor per slice does so slice by slice, leaning on nearby slices where stations are few;
/// 3. the quantiles of the standardised errors give the intervals, so heavy tails widen them. Each error is
///    standardised without its own part in step 2, as a new observation would be.
void calibrate(Model &model, const Latent &heldOut, const Matrix &observed, const Vector &unexplained);

}  // namespace curvekrige
