// The part of the Simulator that draws the errors of kriged covariates.
#include "curvekrige/prediction/covariateerrors.h"
#include "curvekrige/simulation/simulator.h"
#include "curvekrige/simulation/stream.h"

namespace curvekrige {

void Simulator::addCovariates(Feedback &feedback) {
  constexpr std::uint64_t kBranch = std::uint64_t{1} << 32;  // beyond those of the sources
  const Predictor &predictor = mPredictor.value();
  for (size_t k = 0; k < predictor.model().varyingModels.size(); ++k) {
    const std::shared_ptr<const Model> own = modelOfCovariate(predictor.model(), static_cast<Index>(k));
    if (!own) continue;
    const SimulationOptions options{realisations(), RandomStream(mOptions.seed).branch(kBranch + k)(), true};
    mCovariates.emplace_back(
        k, std::make_shared<Simulator>(own, heldWithin(*own, predictor.wrappedSlices()), options, feedback));
  }
}

// Each kind of error gets its share of the map's variance, so that their sum has all of it.
Matrix Simulator::scoresWithCovariates(const ConstMatrixRef &xy, const Targets &targets,
                                       Covariates covariates, const Latent &latent,
                                       const Feedback &feedback) const {
  const Predictor &predictor = mPredictor.value();
  const auto isDrawn = [&](size_t k) {
    return k < latent.covariateEffects.size() && latent.covariateEffects[k].size() > 0;
  };
  Eigen::ArrayXXd squares = Eigen::ArrayXXd::Zero(xy.rows(), mSlices);
  for (const auto &[k, own] : mCovariates) {
    if (!isDrawn(k)) continue;
    squares += latent.covariateEffects[k].array().square();
    covariates.errors[k] = Matrix();
  }
  const Latent without = predictor.latent(targets, covariates, true, feedback);
  const Eigen::ArrayXXd kept =
      (squares > 0)
          .select((predictor.deviation(without).array() / predictor.deviation(latent).array()).min(1), 1);
  Matrix scores = errorScores(targets, covariates, without, feedback);
  scores.array() *= kept.replicate(1, realisations());
  for (const auto &[k, own] : mCovariates) {
    if (!isDrawn(k)) continue;
    const Predictor &ofCovariate = own->mPredictor.value();
    const Targets places = ofCovariate.locate(xy, {});
    const Eigen::ArrayXXd shares =
        (squares > 0).select(latent.covariateEffects[k].array() * ((1 - kept.square()) / squares).sqrt(), 0);
    scores.array() +=
        shares.replicate(1, realisations()) *
        own->errorScores(places, {}, ofCovariate.latent(places, {}, true, feedback), feedback).array();
  }
  return scores;
}

}  // namespace curvekrige
