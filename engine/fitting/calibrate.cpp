#include "curvekrige/fitting/calibrate.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/heldout.h"
#include "curvekrige/fitting/rainfit.h"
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

// A range, a nugget's share, and for each covariate whether and how far it is in the model.
double fittedParameters(const Problem &problem) {
  return problem.fitter ? 2 + static_cast<double>(problem.covariateUses.size()) : 0;
}

void fitDistribution(Model &model, const Fit &fit, const ValueKind &kind, const HeldOutPredictor &heldOut,
                     const Latent &predicted, Feedback &feedback) {
  const Problem &problem = *fit.problem;
  const bool isRain = kind.distribution == DistributionKind::Rain,
             isPositive =
                 kind.distribution == DistributionKind::Auto && maySkew(kind.traits, problem.options);
  calibrate(model, heldOut.targets(), predicted, model.transform.forward(problem.scored),
            {unexplainedBy(*fit.lead, problem), fittedParameters(problem), !isRain, isPositive},
            problem.budget());
  model.estimate = problem.options.estimate.value_or(
      model.transform.kind == Transform::Kind::None ? Estimate::Mean : Estimate::Median);
  if (isRain) fitRain(model, problem, heldOut, predicted, feedback);
  if (model.calibration.skewed.size() > 0)
    feedback.info(
        "The held-out errors are skewed, and so are the intervals. DISTRIBUTION=normal keeps them "
        "symmetric.");
  if (isPositive && !std::isfinite(model.transform.minimum) && model.transform.maximum > 0 &&
      (kind.traits.isIntermittent || kind.traits.isSkewed)) {
    model.transform.minimum = 0;
    feedback.info("The values are positive with a long upper tail, so MINIMUM is taken to be 0.");
  }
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
  fit.rmse = errorsOf(*problem, predicted.values).rmse;
  logSelection(fit, feedback);

  const double uncalibrated = model->blocks[0].profile.sum();
  fitDistribution(*model, fit, kind, heldOut, predicted, feedback);
  if (kept && uncalibrated > 0) {
    kept->krigingVariance *= model->blocks[0].profile.sum() / uncalibrated;
    fit.judged = kept;
  }
  feedback.progress(1);
  return fit;
}

}  // namespace curvekrige
