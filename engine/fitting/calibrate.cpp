#include "curvekrige/fitting/calibrate.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/heldmessages.h"
#include "curvekrige/fitting/heldoutruns.h"
#include "curvekrige/fitting/optimism.h"
#include "curvekrige/fitting/rainfit.h"
#include "curvekrige/fitting/scalechoice.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/calibration.h"
#include "curvekrige/validation/longcalibration.h"

namespace curvekrige {
namespace {

// The mean square, at each time, of what a candidate does not reproduce at the stations.
Vector unexplainedBy(const Candidate &candidate, const Problem &problem) {
  const Representation &curves = *candidate.curves;
  if (curves.smoother.choice == BasisChoice::None && candidate.truncated.size() == 0)
    return Vector::Zero(problem.times().size());
  const Matrix kept = selectRows(candidate.truncated.size() > 0 ? candidate.truncated : *curves.anomalies,
                                 problem.validationStations());
  const Matrix fitted =
      curves.smoother.basis->evaluate(kept.rowwise() + curves.mean.transpose(), problem.times());
  return (fitted - selectRows(problem.residuals, problem.validationStations())).cwiseAbs2().colwise().mean();
}

void warnOfLoneStations(Feedback &feedback) {
  feedback.warn(
      "No station has another within RADIUS, so the standard errors could not be calibrated. Raise "
      "RADIUS.");
}

CalibrationOptions calibrationOptions(const Fit &fit, const ValueKind &kind) {
  const bool isPositive = kind.distribution == DistributionKind::Auto &&
                          maySkew(kind.traits, fit.problem->options) &&
                          fit.model->transform.kind == Transform::Kind::None;
  return {unexplainedBy(*fit.lead, *fit.problem), 0, kind.distribution != DistributionKind::Rain, isPositive};
}

// Each of these two calibrates the fit's model, and sets its squared errors and its RMSE before the
// allowance.
void calibrateWhole(Fit &fit, Model &model, const ValueKind &kind, const HeldOutPredictor &heldOut,
                    Latent &predicted, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const Matrix scored = scoredValues(problem);
  const bool isKept = kind.distribution != DistributionKind::Rain &&
                      problem.budget().isLongRecord(scored.cols(), scored.size());
  const auto kept = isKept ? std::make_shared<Latent>() : nullptr;
  predicted = heldOut.predict(fit.model, feedback, kept.get());
  feedback.progress(0.4);
  if (predicted.values.array().isNaN().all()) warnOfLoneStations(feedback);
  {
    const WeightedErrors found = errorsOf(problem, predicted.values, scored);
    fit.rmse = found.rmse;
    fit.squaredErrors = found.errors.colwise().squaredNorm();
  }
  const double uncalibrated = model.blocks[0].profile.sum();
  keepWithinData(model, trustedValues(problem), kind, problem.options, feedback);
  calibrate(model, heldOut.targets(), predicted, model.transform.forward(scored),
            calibrationOptions(fit, kind), problem.budget());
  if (kept && uncalibrated > 0) {
    kept->krigingVariance *= model.blocks[0].profile.sum() / uncalibrated;
    fit.judged = kept;
  }
}

void calibrateSampled(Fit &fit, Model &model, const ValueKind &kind, const HeldOutPredictor &heldOut,
                      Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const HeldOutRuns runs(heldOut, model, feedback);
  const Transform transform = model.transform;
  keepWithinData(model, trustedValues(problem), kind, problem.options, feedback);
  Vector squares = Vector::Zero(model.times.size()), counts = squares, predictions = squares;
  const auto heldOutAt = [&](const Indices &times) {
    HeldOutSlices slices;
    slices.predicted = runs.at(times, feedback);
    const Matrix scored = scoredAt(problem, times);
    Eigen::ArrayXd errors;
    for (Index k = 0; const Index t : times) {
      Vector values = slices.predicted.values.col(k);
      predictions[t] = static_cast<double>((!values.array().isNaN()).count());
      transform.backward(values);
      errors = values - scored.col(k++);
      squares[t] = errors.isNaN().select(0, problem.scoreWeights.array() * errors.square()).sum();
      counts[t] = errors.isNaN().select(0, problem.scoreWeights.array()).sum();
    }
    slices.observed = transform.forward(scored);
    return slices;
  };
  calibrateLongRecord(model, heldOut.targets(), sampledTimes(problem), heldOutAt,
                      calibrationOptions(fit, kind), problem.budget(), feedback);
  if (predictions.sum() == 0) warnOfLoneStations(feedback);
  if (counts.sum() > 0) fit.rmse = std::sqrt(squares.sum() / counts.sum());
  fit.squaredErrors = squares;
}

}  // namespace

Fit calibrateModel(const std::shared_ptr<const Problem> &problem, Selection selection, const ValueKind &kind,
                   Feedback &feedback) {
  const auto model = std::make_shared<Model>(std::move(selection.model));
  Fit fit;
  fit.model = model;
  fit.problem = problem;
  fit.ranking = std::move(selection.ranking);
  fit.lead = selection.lead;
  fit.joint = selection.joint;
  fit.method = fit.lead->method;
  fit.smoother = fit.lead->curves->smoother;
  fit.variograms = fit.lead->variograms;

  // Only a small network is chosen again, and then that takes the longest.
  const bool isRain = kind.distribution == DistributionKind::Rain, isLong = isSampled(*problem);
  Phase choosingAgain(feedback, 0, isLong ? 0.05 : 0.9), calibrating(feedback, isLong ? 0.05 : 0.9, 1);
  const double optimism = optimismOf(fit, kind, choosingAgain);
  HeldMessages afterSelection(calibrating);
  Latent predicted;
  if (isLong && !isRain)
    calibrateSampled(fit, *model, kind, *selection.heldOut, afterSelection);
  else
    calibrateWhole(fit, *model, kind, *selection.heldOut, predicted, afterSelection);
  fit.rmse *= std::sqrt(optimism);
  logSelection(fit, feedback);
  afterSelection.release();
  model->calibration.allowance = optimism;
  model->calibration.scale *= optimism;
  model->estimate = estimateFor(model->transform, kind.traits, problem->options);
  if (isRain) fitRain(*model, *problem, *selection.heldOut, std::move(predicted), feedback);
  if (model->calibration.skewed.size() > 0)
    feedback.info(
        "The held-out errors are skewed, and so are the intervals. DISTRIBUTION=normal keeps them "
        "symmetric.");
  feedback.progress(1);
  return fit;
}

}  // namespace curvekrige
