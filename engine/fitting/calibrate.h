// The last stage of a fit: the selected model's distribution is matched to its held-out errors.
#pragma once

#include "curvekrige/fitting/selection.h"
#include "curvekrige/fitting/task.h"

namespace curvekrige {

/// Predicts the validation stations with the selected model, and logs the selection with that score. Then
/// calibrates the variances and the intervals (validation/calibration.h), and fits rain (rainfit.h).
Fit calibrateModel(const std::shared_ptr<const Problem> &problem, Selection selection, const ValueKind &kind,
                   Feedback &feedback);

}  // namespace curvekrige
