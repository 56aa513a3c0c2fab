#include "curvekrige/fitting/standin.h"

#include "curvekrige/fitting/distributionchoice.h"
#include "curvekrige/fitting/fit.h"
#include "curvekrige/fitting/update.h"

namespace curvekrige {
namespace {

Observations observationsWithout(const Model &model, Sample sample, const Indices &missing) {
  sample.errors = measurementErrors(model, sample.values);
  Observations observations{
      model.space, std::move(sample), {model.covariates.fixed, model.covariates.varying}};
  Covariates &covariates = observations.covariates;
  observations.fixedNames.resize(covariates.fixed.cols());
  observations.varyingNames.resize(covariates.varying.size());
  observations.derivedGroups.resize(model.derivedCovariates);
  observations.varyingModels = model.varyingModels;
  for (Index k = 0; k < covariates.fixed.cols(); ++k) {
    if (model.reads(k)) continue;
    covariates.fixed.col(k).setZero();
    observations.unusedFixed.push_back(k);
  }
  for (Index k = 0; k < std::ssize(covariates.varying); ++k) {
    const auto isOfIt = [k](const Term &term) { return term.inputs[0] == k; };
    if (std::ranges::count(missing, k) == 0 && std::ranges::any_of(model.varying.terms, isOfIt)) continue;
    covariates.varying[k].setZero();
    observations.unusedVarying.push_back(k);
  }
  return observations;
}

}  // namespace

std::shared_ptr<const Model> modelWithout(const Model &model, Sample sample, const Indices &missing,
                                          Feedback &feedback) {
  const Observations observations = observationsWithout(model, std::move(sample), missing);
  FitOptions kept = optionsForUpdate(model, model.times);
  kept.robust = !model.errors.faultyValues.empty() || model.errors.stations.array().isInf().any();
  FitOptions anew = kept;
  anew.given.clear();
  anew.wereFitted = anew.fitsSlopesOnce = false;
  if (anew.distribution == DistributionKind::Auto &&
      chooseDistribution(observations.primary.values, anew) == DistributionKind::Rain)
    kept.distribution = anew.distribution = DistributionKind::Normal;
  try {
    return fitModel(observations, anew, feedback).model;
  } catch (const InputError &) {
    // The stations are too few to fit a variogram. The calibration still gives the model's own a new scale.
    return fitModel(observations, kept, feedback).model;
  }
}

}  // namespace curvekrige
