// The first stage of a fit: gross errors are set aside, and the scale and the covariates are chosen.
#pragma once

#include "curvekrige/fitting/pilot.h"
#include "curvekrige/fitting/task.h"

namespace curvekrige {

/// One variable, ready to be filled.
struct ScreenedRecord {
  Points stations;
  Matrix covariates;  ///< For filling: the leading fixed ones, and the mean of each that varies
  Transform transform;
  Matrix values;             ///< Transformed, with kNoData at gaps, faulty values and faulty stations
  ObservationErrors errors;  ///< Of the measurements and the faults
  ValueBounds bounds;        ///< Of the fills, if there is anything to fill
  std::vector<UsefulCovariate> usefulCovariates;  ///< Those of the fixed covariates that the pilot found
};

/// Screens the predicted variable, and logs the faults by name. The pilot (pilot.h) then chooses the scale
/// and the covariates on the values that are left.
ScreenedRecord screenData(const FitTask &task, Feedback &feedback);

/// For a covariable, whose `transform` is already fitted to it.
ScreenedRecord screenRecord(const Sample &sample, Points stations, const Transform &transform,
                            const FitOptions &options, Feedback &feedback);

/// The record that a model was fitted to, from its `values` on the transformed scale and the faults that it
/// found.
ScreenedRecord screenedBy(const Model &model, Matrix values, const Budget &budget);

/// The variances of the sample's errors on the transformed scale, by the delta method at each station's mean.
Vector errorVariances(const Sample &sample, const Transform &transform);

}  // namespace curvekrige
