#include "processing/prediction/outputs/validationscheme.h"

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/fitting/krigedcovariates.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "processing/common/text.h"

namespace curvekrige {
namespace {

bool mostPlacesHave(const Points &stations, const Space &space, const PredictionOutputs &outputs) {
  if (!outputs.isOnlyPoints()) return false;
  const Points targets = space.embed(outputs.targets().xy);
  return 2 * std::ranges::count(stationsAt(targets, stations), -1) < targets.rows();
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
  const auto staysMeasured = [&](const Model &curves) {
    return mostPlacesHave(curves.network->stations(), curves.space, outputs);
  };
  options.covariates = krigedCovariates(model, {{}, staysMeasured}, feedback);
  return options;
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
