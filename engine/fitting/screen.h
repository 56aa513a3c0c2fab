// The first stage of a fit: values are transformed, and gross errors are set aside.
#pragma once

#include "curvekrige/fitting/task.h"

namespace curvekrige {

/// One variable, ready to be filled.
struct ScreenedRecord {
  Points stations;
  Matrix covariates;  ///< The fixed ones, and the mean of each that varies
  Transform transform;
  Matrix values;             ///< Transformed, with kNoData at gaps, faulty values and faulty stations
  ObservationErrors errors;  ///< Of the measurements and the faults
  ValueBounds bounds;        ///< Of the fills, if there is anything to fill
};

/// Screens the predicted variable. Logs the faults by name.
ScreenedRecord screenData(const FitTask &task, Feedback &feedback);

/// The same for any variable, whose `transform` is already fitted to it.
ScreenedRecord screenRecord(const Sample &sample, Points stations, const Covariates &covariates,
                            const Transform &transform, const DataTraits &traits, const FitOptions &options,
                            Feedback &feedback);

/// The record that a model was fitted to, from its `values` on the transformed scale and the faults that it
/// found.
ScreenedRecord screenedBy(const Model &model, Matrix values, const Budget &budget);

/// The variances of the sample's errors on the transformed scale, by the delta method at each station's mean.
Vector errorVariances(const Sample &sample, const Transform &transform);

}  // namespace curvekrige
