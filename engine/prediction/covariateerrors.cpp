#include "curvekrige/prediction/covariateerrors.h"

#include "curvekrige/prediction/localfeatures.h"

namespace curvekrige {

std::shared_ptr<const Model> modelOfCovariate(const Model &model, Index covariate) {
  const auto isOfIt = [&](const Term &term) { return term.inputs[0] == covariate; };
  return covariate < std::ssize(model.varyingModels) && std::ranges::any_of(model.varying.terms, isOfIt)
             ? model.varyingModels[covariate]
             : nullptr;
}

Indices stationsAt(const Points &places, const Points &stations) {
  const NeighbourIndex index(stations);
  const NeighbourIndex::Query query{1, 1e-4 * typicalSpacing(stations)};
  Indices found(places.rows(), -1);
  std::vector<Neighbour> nearest;
  for (Index i = 0; i < places.rows(); ++i) {
    if (!places.row(i).allFinite()) continue;
    index.find(places.row(i), query, nearest);
    if (!nearest.empty()) found[i] = nearest[0].index;
  }
  return found;
}

Vector heldWithin(const Model &model, const Vector &slices) {
  return slices.cwiseMax(model.times.minCoeff()).cwiseMin(model.times.maxCoeff());
}

CovariateErrors::CovariateErrors(std::shared_ptr<const Model> model, Vector slices)
    : mModel(std::move(model)),
      mSlices(std::move(slices)),
      mCoefficients(interpolate(mModel->varying.coefficients, mModel->times, mSlices)),
      mHasResiduals(leadVariogram(*mModel).sill() > 1e-200) {}

std::vector<Matrix> CovariateErrors::effects(const Covariates &covariates,
                                             const Vector &krigingVariances) const {
  std::vector<Matrix> effects(covariates.errors.size());
  for (size_t k = 0; k < effects.size(); ++k) {
    if (covariates.errors[k].size() == 0) continue;
    const auto shifted = [&](double sign) {
      std::vector<Matrix> values = covariates.varying;
      values[k] += sign * covariates.errors[k];
      return combineFeatures(mModel->varying.features(values), mCoefficients);
    };
    effects[k] = (shifted(1) - shifted(-1)) / 2;
    for (Index i = 0; i < krigingVariances.size() && mHasResiduals; ++i)
      if (krigingVariances[i] == 0) effects[k].row(i).setZero();
  }
  return effects;
}

std::vector<Matrix> CovariateErrors::ofMean(std::vector<Matrix> effects, const Targets &targets,
                                            const Vector &weights) const {
  std::call_once(mHasPredictors, [this] {
    mPredictors.resize(mModel->covariates.varying.size());
    for (Index k = 0; k < std::ssize(mPredictors); ++k)
      if (const std::shared_ptr<const Model> own = modelOfCovariate(*mModel, k))
        mPredictors[k] = std::make_unique<Predictor>(own, heldWithin(*own, mSlices));
  });
  for (size_t k = 0; k < effects.size(); ++k) {
    if (effects[k].size() == 0 || !mPredictors[k]) continue;  // without a model, none of it averages away
    const Predictor &own = *mPredictors[k];
    Targets places = own.model().network->locate(targets.points, design(own.model().drift, targets.points));
    places.isSurface = targets.isSurface;
    effects[k].array() *= own.ofMean(places, own.latent(places, {}, true, Feedback()), weights).ratio.array();
  }
  return effects;
}

void CovariateErrors::addTo(Latent &latent, std::vector<Matrix> effects) {
  for (const Matrix &effect : effects)
    if (effect.size() > 0) latent.driftVariance += effect.cwiseAbs2();
  latent.covariateEffects = std::move(effects);
}

}  // namespace curvekrige
