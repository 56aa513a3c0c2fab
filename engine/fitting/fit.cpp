#include "curvekrige/fitting/fit.h"

#include "curvekrige/fitting/calibrate.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/driftfit.h"
#include "curvekrige/fitting/heldmessages.h"
#include "curvekrige/fitting/suspects.h"

namespace curvekrige {

namespace {

Fit fitScreened(FitTask task, ScreenedRecord screened, Feedback &feedback) {
  const ValueKind kind = task.kind;
  Phase filling(feedback, 0.03, 0.14), drifting(feedback, 0.14, 0.2), selecting(feedback, 0.2, 0.7),
      calibrating(feedback, 0.7, 1);
  FilledData filled = fillData(task, std::move(screened), filling);
  const auto problem =
      std::make_shared<const Problem>(fitDrift(std::move(task), std::move(filled), drifting));
  Selection selection = selectModel(*problem, selecting);
  return calibrateModel(problem, std::move(selection), kind, calibrating);
}

}  // namespace

Fit fitModel(Observations observations, const FitOptions &options, Feedback &feedback) {
  FitTask task = setUpFit(std::move(observations), options, feedback);
  if (task.kind.distribution == DistributionKind::Direction)
    return fitDirections(std::move(task.observations), options, feedback);
  return fitModel(std::move(task), feedback);
}

Fit fitModel(FitTask task, Feedback &feedback) {
  const ValueKind kind = task.kind;
  HeldMessages held(feedback);
  Phase screening(held, 0, 0.03);
  ScreenedRecord screened = screenData(task, screening);
  const bool hasSuspects = !kind.traits.isIntermittent && (!screened.errors.faultyValues.empty() ||
                                                           screened.errors.stations.array().isInf().any());
  if (!hasSuspects) held.release();
  const FitOptions options = task.options;
  Fit fit = fitScreened(std::move(task), std::move(screened), held);
  if (!hasSuspects) return fit;
  task = {{}, options, kind, clearedSuspects(fit, feedback)};
  if (task.cleared.stations.empty() && task.cleared.values.empty()) return fit;
  held.forget();
  task.observations = std::exchange(fit, {}).problem->observations;
  Phase again(feedback, 1, 1);
  screened = screenData(task, again);
  return fitScreened(std::move(task), std::move(screened), again);
}

}  // namespace curvekrige
