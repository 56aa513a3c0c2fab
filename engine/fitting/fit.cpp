#include "curvekrige/fitting/fit.h"

#include "curvekrige/fitting/calibrate.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/driftfit.h"

namespace curvekrige {

Fit fitModel(Observations observations, const FitOptions &options, Feedback &feedback) {
  FitTask task = setUpFit(std::move(observations), options, feedback);
  if (task.kind.distribution == DistributionKind::Direction)
    return fitDirections(std::move(task.observations), options, feedback);
  return fitModel(std::move(task), feedback);
}

Fit fitModel(FitTask task, Feedback &feedback) {
  const ValueKind kind = task.kind;
  Phase screening(feedback, 0, 0.03), filling(feedback, 0.03, 0.14), drifting(feedback, 0.14, 0.2),
      selecting(feedback, 0.2, 0.9), calibrating(feedback, 0.9, 1);
  ScreenedRecord screened = screenData(task, screening);
  FilledData filled = fillData(task, std::move(screened), filling);
  const auto problem =
      std::make_shared<const Problem>(fitDrift(std::move(task), std::move(filled), drifting));
  Selection selection = selectModel(*problem, selecting);
  return calibrateModel(problem, std::move(selection), kind, calibrating);
}

}  // namespace curvekrige
