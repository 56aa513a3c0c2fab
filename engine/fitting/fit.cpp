#include "curvekrige/fitting/fit.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/calibrate.h"
#include "curvekrige/fitting/direction.h"
#include "curvekrige/fitting/driftfit.h"
#include "curvekrige/fitting/heldmessages.h"
#include "curvekrige/fitting/suspects.h"

namespace curvekrige {

namespace {

// The share of a fit's time that has passed after each stage.
struct StageEnds {
  double screening, filling, drifting, selecting;
};

// A long record's candidates are compared on a sample, while all of it is screened and filled.
StageEnds stageEndsOf(const FitTask &task) {
  const Matrix &values = task.observations.primary.values;
  if (!task.budget().isLongRecord(values.cols(), values.size())) return {0.03, 0.14, 0.2, 0.7};
  return values.hasNaN() ? StageEnds{0.12, 0.55, 0.58, 0.78} : StageEnds{0.2, 0.22, 0.27, 0.62};
}

Fit fitScreened(FitTask task, ScreenedRecord screened, const StageEnds &ends, Feedback &feedback) {
  const ValueKind kind = task.kind;
  Phase filling(feedback, ends.screening, ends.filling), drifting(feedback, ends.filling, ends.drifting),
      selecting(feedback, ends.drifting, ends.selecting), calibrating(feedback, ends.selecting, 1);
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
  const StageEnds ends = stageEndsOf(task);
  Phase screening(held, 0, ends.screening);
  ScreenedRecord screened = screenData(task, screening);
  const bool hasSuspects = !kind.traits.isIntermittent && (!screened.errors.faultyValues.empty() ||
                                                           screened.errors.stations.array().isInf().any());
  if (!hasSuspects) held.release();
  const FitOptions options = task.options;
  Fit fit = fitScreened(std::move(task), std::move(screened), ends, held);
  if (!hasSuspects) return fit;
  task = {{}, options, kind, clearedSuspects(fit, feedback)};
  if (task.cleared.stations.empty() && task.cleared.values.empty()) return fit;
  held.forget();
  task.observations = std::exchange(fit, {}).problem->observations;
  Phase again(feedback, 1, 1);
  screened = screenData(task, again);
  return fitScreened(std::move(task), std::move(screened), ends, again);
}

}  // namespace curvekrige
