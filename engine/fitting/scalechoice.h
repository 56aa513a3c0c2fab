// The scale on which the values are kriged, and the limits within which predictions stay.
#pragma once

#include "curvekrige/fitting/task.h"
#include "curvekrige/model/model.h"

namespace curvekrige {

/// The transforms that the pilot chooses from, each fitted to the `trusted` values. The first is the one to
/// beat: none, or the logarithm where the stations span orders of magnitude. That is the stated one alone,
/// unless the options leave it open and the values are positive, and not rain.
std::vector<Transform> openTransforms(const FitTask &task, const Matrix &trusted, Feedback &feedback);

/// What a model's `value` is, unless the options say: the mean, or the median under a stated transform and
/// for values that span orders of magnitude.
Estimate estimateFor(const Transform &used, const DataTraits &traits, const FitOptions &options);

/// Says so if a transform was chosen, and what the values then are.
void logScale(const Transform &used, const DataTraits &traits, const FitOptions &options, Feedback &feedback);

/// Keeps the model within the limits that its `trusted` values pile up against, its tails within their reach,
/// and its curves monotone if theirs are. A given variogram or a stated normal distribution turns that off.
void keepWithinData(Model &model, const Matrix &trusted, const ValueKind &kind, const FitOptions &options,
                    Feedback &feedback);

}  // namespace curvekrige
