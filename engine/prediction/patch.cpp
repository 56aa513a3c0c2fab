#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/patchkriging.h"
#include "curvekrige/laws/monotonelaw.h"
#include "curvekrige/prediction/covariateerrors.h"
#include "curvekrige/prediction/patchpredictor.h"

namespace curvekrige {
namespace {

/// Calls `visit(first, count)` for runs of `columns` that stay in the cache.
template <typename Visit>
void inRunsOfColumns(Index columns, const Visit &visit) {
  for (Index first = 0; first < columns; first += PatchTerms::kColumnsAtOnce)
    visit(first, std::min(PatchTerms::kColumnsAtOnce, columns - first));
}

}  // namespace

Patch::Patch(const PatchPredictor &predictor, const Targets &targets, const Covariates &covariates,
             const Wanted &wanted, double errorTolerance, const Feedback &feedback)
    : mPredictor(predictor),
      mCentreTables(predictor.centreTables(feedback)),
      mHasDeviations(predictor.needsDeviations(wanted)) {
  const Model &model = predictor.model();
  const auto atSlices = [&](const ConstMatrixRef &byTime) {
    return interpolate(byTime, model.times, predictor.mWrapped);
  };
  if (mHasDeviations || wanted.traceVariance) mErrorTables = &predictor.errorTables(feedback);
  const PatchPredictor::Solved solved =
      predictor.solve(targets, covariates.fixed, mCentreTables, mErrorTables,
                      {PatchKriging::kTolerance, errorTolerance}, feedback);
  mTerms = solved.terms;

  if (!model.varying.isEmpty() || model.monotony != Monotony::None) {
    mCentres.resize(targets.points.rows(), mCentreTables.offset.size());
    inRunsOfColumns(mCentres.cols(), [&](Index first, Index count) {
      mCentres.middleCols(first, count) = mTerms.centres(mCentreTables, first, count);
    });
  }
  Matrix ofVaryingDrift;
  if (!model.varying.isEmpty()) {
    std::vector<Matrix> features = model.varying.features(covariates.varying);
    mCentres += combineFeatures(features, atSlices(model.varying.coefficients));
    if (mErrorTables) {
      ofVaryingDrift = driftVariances(covariates, std::move(features), solved);
      const Eigen::RowVectorXd scale =
          atSlices(model.calibration.scale.transpose()) / std::pow(mErrorTables->unit, 2);
      mDriftVariances = (ofVaryingDrift.cwiseAbs() * scale.asDiagonal()).cast<float>();
    }
  }
  if (predictor.needsAllTimes())
    mCentres = atSlices(rearranged(std::move(mCentres), risingOrder(model.times, model.monotony)));
  else if (model.monotony != Monotony::None)
    mCentres = rearranged(std::move(mCentres), risingOrder(predictor.mSlices, model.monotony));
  if (wanted.traceVariance) mTraceVariance = traceVariances(solved, ofVaryingDrift);

  if (!model.rain.isEmpty()) {
    mGauges = predictor.rainFeatures().gaugesAround(targets);
    if (!model.rain.series.empty()) mSeries = covariates.varying;
  }
  if (!predictor.mAlong) return;
  // The other component has a drift of its own.
  Targets own = locateFor(predictor.mAlong->model(), targets.points, covariates.fixed);
  own.isSurface = targets.isSurface;
  mAlong = std::make_shared<Patch>(Patch(*predictor.mAlong, own, covariates,
                                         {.traceVariance = wanted.traceVariance, .deviation = mHasDeviations},
                                         errorTolerance, feedback));
  if (wanted.traceVariance) mTraceVariance += mAlong->mTraceVariance;
}

Matrix Patch::driftVariances(const Covariates &covariates, std::vector<Matrix> features,
                             const PatchPredictor::Solved &solved) const {
  const Model &model = mPredictor.model();
  const SingleWeights lead(solved.lead);
  for (size_t k = 0; k < features.size(); ++k) {
    inRunsOfColumns(features[k].cols(), [&](Index first, Index count) {
      Singles kriged = Singles::Zero(features[k].rows(), count);
      lead.addTo(kriged, mErrorTables->features[k], first);
      features[k].middleCols(first, count) -= kriged.cast<double>();
    });
  }
  Latent latent;
  latent.driftVariance =
      varyingVariances(features, interpolate(model.varying.covariances, model.times, mPredictor.mWrapped));
  CovariateErrors::addTo(
      latent,
      CovariateErrors(mPredictor.mModel, mPredictor.mWrapped).effects(covariates, solved.ownVariance));
  return std::move(latent.driftVariance);
}

Vector Patch::traceVariances(const PatchPredictor::Solved &solved, const Matrix &ofVaryingDrift) const {
  const Model &model = mPredictor.model();
  Vector spans = quadratureWeights(mPredictor.mSlices), sums = solved.ownVariance;
  spans *= quadratureWeights(model.times).sum() / spans.sum();
  if (!model.surface.isEmpty()) {
    const Vector noise =
        interpolate(model.surface.noise.transpose(), model.times, mPredictor.mWrapped).transpose();
    sums += noise.dot(spans) * solved.variances.col(solved.variances.cols() - 2);
  }
  if (ofVaryingDrift.size() > 0) sums += product(ofVaryingDrift, spans);
  if (mErrorTables->own.stations() == 0 && mErrorTables->holes.isZero(0)) return sums;
  inRunsOfColumns(spans.size(), [&](Index first, Index count) {
    sums += std::pow(mErrorTables->unit, 2) *
            product(Matrix(mTerms.observationVariances(*mErrorTables, first, count).cast<double>()),
                    spans.segment(first, count));
  });
  return sums;
}

// A monotone law rearranges whole curves.
Index Patch::slicesAtOnce() const {
  return mPredictor.model().monotony == Monotony::None ? PatchTerms::kColumnsAtOnce
                                                       : mPredictor.mSlices.size();
}

CentresAndDeviations Patch::latent(Index first, Index count) const {
  CentresAndDeviations found;
  if (count > PatchTerms::kColumnsAtOnce) {
    found.centres.resize(mTerms.ofCurves.rows(), count);
    if (mHasDeviations) found.deviations.resizeLike(found.centres);
  }
  inRunsOfColumns(count, [&](Index offset, Index size) {
    const Index from = first + offset;
    CentresAndDeviations part{mCentres.size() > 0 ? Matrix(mCentres.middleCols(from, size))
                                                  : mTerms.centres(mCentreTables, from, size)};
    if (mHasDeviations) {
      const Singles more =
          mDriftVariances.size() > 0 ? Singles(mDriftVariances.middleCols(from, size)) : Singles();
      part.deviations =
          mTerms.deviations(*mErrorTables, mPredictor.model().localVariance, from, size, part.centres, more);
      if (more.size() > 0) part.deviations += 0 * part.centres;  // kNoData carries over
    }
    if (size == count) {
      found = std::move(part);
      return;
    }
    found.centres.middleCols(offset, size) = part.centres;
    if (mHasDeviations) found.deviations.middleCols(offset, size) = part.deviations;
  });
  return found;
}

Distribution Patch::distribution(Index first, Index count) const {
  const Model &model = mPredictor.model();
  CentresAndDeviations own = latent(first, count);
  if (model.rain.isEmpty())
    return distributionFrom(model, mPredictor.mSlices.segment(first, count), std::move(own),
                            mAlong ? mAlong->latent(first, count) : CentresAndDeviations(), mTraceVariance);
  Latent kriged{.values = std::move(own.centres), .traceVariance = mTraceVariance};
  for (const Matrix &series : mSeries)
    kriged.covariates.varying.emplace_back(series.middleCols(first, count));
  return mPredictor.rainFeatures().distribution(std::move(kriged), mGauges, first);
}

}  // namespace curvekrige
