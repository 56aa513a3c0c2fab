#include "processing/prediction/outputs/validationscheme.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/space/neighbours.h"
#include "curvekrige/validation/cellfolds.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

// For each place, the station that lies there, or -1.
Indices stationsAt(const Points &places, const Points &stations) {
  return labelsNear(places, stations, allIndices(stations.rows()), 1e-4 * typicalSpacing(stations));
}

bool mostPlacesHave(const Points &stations, const Space &space, const PredictionOutputs &outputs) {
  if (!outputs.isOnlyPoints()) return false;
  const Points targets = space.embed(outputs.targets().xy);
  return 2 * std::ranges::count(stationsAt(targets, stations), -1) < targets.rows();
}

// Where the curves were measured at a station, they become what the other stations say of them.
void krigeInPlaceOfMeasured(const std::shared_ptr<const Model> &curves, const LayerModel &fitted,
                            Matrix &values, Matrix &errors, const Feedback &feedback) {
  const Network &network = *curves->network;
  Indices rows, heldOut;
  for (Index row = 0;
       const Index station : stationsAt(curves->space.embed(fitted.observed.sites.xy), network.stations())) {
    if (station >= 0) {
      rows.push_back(row);
      heldOut.push_back(station);
    }
    ++row;
  }
  if (errors.size() == 0) errors = 0 * values;
  if (rows.empty()) return;
  const Vector &known = curves->times;
  const Predictor predictor(curves, fitted.model->times.cwiseMax(known.minCoeff()).cwiseMin(known.maxCoeff()),
                            feedback);
  const Folds folds = makeFolds(network, {FoldOptions::Scheme::Auto}, curves->space);
  const Distribution kriged =
      predictor.distribution(predictor.latent(network.holdOut(heldOut, folds), {}, true, feedback));
  values(rows, Eigen::all) = kriged.values();
  errors(rows, Eigen::all) = kriged.sd();
}

}  // namespace

ValidationOptions settleValidation(ValidationOptions options, const LayerModel &fitted,
                                   const PredictionOutputs &outputs, std::optional<bool> dropsCovariables,
                                   const Feedback &feedback) {
  const Model &model = *fitted.model;
  options.folds.dropCovariables = dropsCovariables.value_or(false);
  if (!model.filtersNugget) {
    if (options.folds.scheme == FoldOptions::Scheme::Auto)
      options.folds.scheme = FoldOptions::Scheme::LeaveOneOut;
    return options;
  }
  const std::vector<Points> &sets = model.network->options().sets;
  if (!dropsCovariables && sets.size() > 1)
    options.folds.dropCovariables = std::none_of(sets.begin() + 1, sets.end(), [&](const Points &set) {
      return mostPlacesHave(set, model.space, outputs);
    });
  options.covariates = withKrigedCurves(fitted, feedback, [&](const Model &curves) {
    return mostPlacesHave(curves.network->stations(), curves.space, outputs);
  });
  return options;
}

std::optional<Covariates> withKrigedCurves(const LayerModel &fitted, const Feedback &feedback,
                                           const std::function<bool(const Model &)> &staysMeasured) {
  std::optional<Covariates> changed;
  for (size_t next = 0; const DriftSource &source : markedByUse(fitted)) {
    if (!source.variesInTime()) continue;
    const size_t k = next++;
    if (!source.model || !source.isUsed || (staysMeasured && staysMeasured(*source.model))) continue;
    Covariates &covariates = changed ? *changed : changed.emplace(fitted.model->covariates);
    covariates.errors.resize(covariates.varying.size());
    krigeInPlaceOfMeasured(source.model, fitted, covariates.varying[k], covariates.errors[k], feedback);
  }
  return changed;
}

void warnIfDriftHasSeenStations(const Model &model, Feedback &feedback) {
  // A few straight slopes flatter it little.
  if (usualBudget().stationsAParameter * width(model.surface.terms) > model.network->stations().rows() ||
      std::ranges::any_of(model.surface.terms, &Term::splines) || !model.varying.isEmpty()) {
    logWarning(feedback, tr("The saved drift has seen the held-out stations, so these scores flatter "
                            "it. Those of the run that fitted it do not."));
  }
}

}  // namespace curvekrige
