#include "curvekrige/fitting/krigedcovariates.h"

#include "curvekrige/prediction/covariateerrors.h"
#include "curvekrige/validation/folds.h"

namespace curvekrige {
namespace {

void krigeInPlaceOfMeasured(const Model &model, const std::shared_ptr<const Model> &own,
                            const Indices &groups, Matrix &values, Matrix &errors, const Feedback &feedback) {
  const Network &network = *own->network;
  const Points &stations = model.network->stations();
  const Predictor predictor(own, heldWithin(*own, model.times), feedback);
  const auto at = [&](const Targets &targets) {
    return predictor.distribution(predictor.latent(targets, {}, true, feedback));
  };
  // A saved model does not keep them.
  if (errors.size() == 0) errors = at(network.locate(stations, design(own->drift, stations))).sd();

  Folds folds = groups.empty() ? makeFolds(network, {FoldOptions::Scheme::Auto}, own->space)
                               : Folds{Indices(network.stations().rows(), -1)};
  Indices rows, heldOut;
  for (Index row = 0; const Index station : stationsAt(stations, network.stations())) {
    if (station >= 0) {
      rows.push_back(row);
      heldOut.push_back(station);
      if (!groups.empty()) folds[0][station] = groups[row];
    }
    ++row;
  }
  if (rows.empty()) return;
  const Distribution kriged = at(network.holdOut(heldOut, folds));
  values(rows, Eigen::all) = kriged.values();
  errors(rows, Eigen::all) = kriged.sd();
}

}  // namespace

std::optional<Covariates> krigedCovariates(const Model &model, const KrigedCovariateOptions &options,
                                           const Feedback &feedback) {
  std::optional<Covariates> changed;
  for (Index k = 0; k < std::ssize(model.covariates.varying); ++k) {
    const std::shared_ptr<const Model> own = modelOfCovariate(model, k);
    if (!own || (options.staysMeasured && options.staysMeasured(*own))) continue;
    Covariates &covariates = changed ? *changed : changed.emplace(model.covariates);
    covariates.errors.resize(covariates.varying.size());
    krigeInPlaceOfMeasured(model, own, options.groups, covariates.varying[k], covariates.errors[k], feedback);
  }
  return changed;
}

}  // namespace curvekrige
