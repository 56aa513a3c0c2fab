// Predictor::ofMean(): the error of a weighted mean over places.
#include "curvekrige/core/require.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "curvekrige/prediction/prepared.h"
#include "curvekrige/prediction/sharedparts.h"

namespace curvekrige {
namespace {

/// Over the places that have a value.
Matrix meanOf(const Matrix &values, const Vector &weights) {
  if (values.size() == 0) return values;
  const auto isGap = values.array().isNaN();
  return (weights.transpose() * isGap.select(0, values))
      .cwiseQuotient(weights.transpose() * (!isGap).cast<double>().matrix());
}

}  // namespace

Predictor::MeanError Predictor::ofMean(const Targets &targets, const Latent &places,
                                       const Vector &weights) const {
  requireCount(weights.size(), targets.points.rows(), "Each place needs a weight");
  requireCount(places.krigingVariance.rows(), weights.size(), "Each place needs its variance");
  const Index slices = mSlices.size();
  Latent mean{.krigingVariance = Matrix::Zero(1, slices), .observationVariance = mHoles.transpose()};
  double traceVariance = 0;
  for (const Part &part : prepared().parts) {
    if (part.profile.size() == 0) continue;
    const Eigen::RowVectorXd variances = part.kriging->blockVariances(targets, weights, part.data);
    mean.krigingVariance += variances.head(part.profile.rows()) * part.profile;
    traceVariance += part.traceWeight * variances.head(part.profile.rows()).sum();
    if (part.data.own.size() > 0) mean.observationVariance += variances.tail(slices);
  }

  mean.driftVariance = Matrix::Zero(1, slices);
  if (const Gam &surface = mModel->surface; !surface.isEmpty()) {
    const Matrix rest = meanOf(places.surfaceRest, weights);
    mean.driftVariance +=
        (rest * surface.inverse * rest.transpose()).value() * atSlices(surface.noise.transpose());
  }
  std::vector<Matrix> rests = places.varyingRest;
  for (Matrix &rest : rests) rest = meanOf(rest, weights);
  if (!rests.empty()) mean.driftVariance += varyingVariances(rests, atSlices(mModel->varying.covariances));
  if (mCovariateErrors) {
    std::vector<Matrix> effects = places.covariateEffects;
    for (Matrix &effect : effects) effect = meanOf(effect, weights);
    CovariateErrors::addTo(mean, mCovariateErrors->ofMean(std::move(effects), targets, weights));
  }
  const Vector spans = quadratureWeights(mSlices);
  traceVariance += ((mean.driftVariance + mean.observationVariance) * spans).value() *
                   quadratureWeights(mModel->times).sum() / spans.sum();

  // What smoothing left out is taken to average away as the kriging error does.
  const Eigen::ArrayXXd atPlaces = meanOf(places.krigingVariance, weights);
  const Eigen::ArrayXXd kept = (atPlaces > 0).select(mean.krigingVariance.array() / atPlaces, 1);
  mean.krigingVariance.array() -= (1 - kept) * atSlices(mModel->calibration.unexplained.transpose()).array();
  mean.localFactors = meanOf(places.localFactors, weights);
  const Eigen::ArrayXXd own = deviation(mean), theirs = meanOf(deviation(places), weights);
  // See areamean.h. A nugget has no error of the model's choice. A place's distribution of rain is fitted to
  // held-out gauges as they are, so it has neither the allowance nor the margin.
  const Variogram lead = leadVariogram(*mModel);
  const double allowance = std::lerp(mModel->calibration.allowance, 1, lead.nugget / lead.sill()),
               unit = mModel->rain.isEmpty() ? allowance : 1 / mModel->calibration.margin;
  const Eigen::ArrayXXd ratio = (((own / theirs).square() + allowance - 1) / unit).sqrt();
  return {(theirs > 0 && own.isFinite()).select(ratio.min(1), 1), traceVariance};
}

}  // namespace curvekrige
