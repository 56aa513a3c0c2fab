#include "curvekrige/fitting/calibrate.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/optimism.h"
#include "curvekrige/fitting/rainfit.h"
#include "curvekrige/fitting/scalechoice.h"
#include "curvekrige/fitting/search.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/validation/calibration.h"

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

void fitDistribution(Model &model, const Fit &fit, const ValueKind &kind, const HeldOutPredictor &heldOut,
                     const Latent &predicted, double optimism, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const bool isRain = kind.distribution == DistributionKind::Rain,
             isPositive = kind.distribution == DistributionKind::Auto &&
                          maySkew(kind.traits, problem.options) &&
                          model.transform.kind == Transform::Kind::None;
  keepWithinData(
      model, problem.observedResiduals().array().isNaN().select(kNoData, problem.observations.primary.values),
      kind, problem.options, feedback);
  calibrate(model, heldOut.targets(), predicted, model.transform.forward(problem.scored),
            {unexplainedBy(*fit.lead, problem), 0, !isRain, isPositive}, problem.budget());
  model.calibration.allowance = optimism;
  model.calibration.scale *= optimism;
  model.estimate = estimateFor(model.transform, kind.traits, problem.options);
  if (isRain) fitRain(model, problem, heldOut, predicted, feedback);
  if (model.calibration.skewed.size() > 0)
    feedback.info(
        "The held-out errors are skewed, and so are the intervals. DISTRIBUTION=normal keeps them "
        "symmetric.");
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

  const HeldOutPredictor heldOut(*problem);
  const bool isKept = kind.distribution != DistributionKind::Rain &&
                      problem->budget().isLongRecord(problem->scored.cols(), problem->scored.size());
  const auto kept = isKept ? std::make_shared<Latent>() : nullptr;
  const Latent predicted = heldOut.predict(model, feedback, kept.get());
  if (predicted.values.array().isNaN().all())
    feedback.warn(
        "No station has another within RADIUS, so the standard errors could not be calibrated. Raise "
        "RADIUS.");
  Phase choosingAgain(feedback, 0, 0.9);
  const double optimism = optimismOf(fit, kind, choosingAgain);
  fit.rmse = std::sqrt(optimism) * errorsOf(*problem, predicted.values, problem->scored).rmse;
  logSelection(fit, feedback);

  const double uncalibrated = model->blocks[0].profile.sum();
  fitDistribution(*model, fit, kind, heldOut, predicted, optimism, feedback);
  if (kept && uncalibrated > 0) {
    kept->krigingVariance *= model->blocks[0].profile.sum() / uncalibrated;
    fit.judged = kept;
  }
  feedback.progress(1);
  return fit;
}

}  // namespace curvekrige
