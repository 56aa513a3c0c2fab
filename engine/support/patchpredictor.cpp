#include "curvekrige/support/patchpredictor.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/withoutfold.h"
#include "curvekrige/kernels/elementary.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/singles.h"

namespace curvekrige {
namespace {

// Round choices. With more cells than half the sample, the sample would no longer test them.
constexpr Index kSampledSlices = 128, kMostChosen = kSampledSlices / 2;

Targets cellsOf(const Predictor &predictor, const Matrix &xy, const Covariates &covariates) {
  Targets targets = predictor.locate(xy, covariates);
  targets.isSurface = predictor.model().filtersNugget;
  targets.isPatch = true;
  return targets;
}

Matrix variancesAt(const Predictor &predictor, const Matrix &xy, const Covariates &covariates,
                   const Feedback &feedback) {
  return predictor.deviation(predictor.latent(cellsOf(predictor, xy, covariates), covariates, true, feedback))
      .cwiseAbs2();
}

/// By Gram-Schmidt with pivoting. The rows have length 1 or 0. Empty if too many are needed.
Indices rowsThatExplain(Matrix rows, Matrix &coefficients) {
  Indices chosen;
  Matrix loadings(rows.rows(), kMostChosen);
  for (Index worst = 0;
       rows.rowwise().squaredNorm().maxCoeff(&worst) > std::pow(PatchPredictor::kTolerance, 2);) {
    if (std::ssize(chosen) == kMostChosen) return {};
    const Vector axis = rows.row(worst).normalized(), loading = product(rows, axis);
    rows.noalias() -= loading * axis.transpose();
    loadings.col(std::ssize(chosen)) = loading;
    chosen.push_back(worst);
  }
  coefficients = loadings.leftCols(std::ssize(chosen));
  const Matrix own = selectRows(coefficients, chosen);
  own.triangularView<Eigen::Lower>().solveInPlace<Eigen::OnTheRight>(coefficients);
  return chosen;
}

}  // namespace

PatchPredictor::PatchPredictor(const std::shared_ptr<const Model> &model, const Predictor &whole,
                               const Feedback &feedback)
    : mWhole(whole), mSample(sampleIndices(whole.slices().size(), kSampledSlices)) {
  // Rain takes its spread from the gauges, at no further cost.
  if (whole.suitsPatches() && whole.slices().size() >= 3 * kSampledSlices && model->rain.isEmpty() &&
      model->direction.isEmpty() && model->monotony == Monotony::None)
    mSampled.emplace(model, whole.slices()(mSample), feedback);
}

Matrix PatchPredictor::deviations(const Matrix &xy, const Covariates &covariates,
                                  const Feedback &feedback) const {
  if (!mSampled) return {};
  Matrix sampled = variancesAt(*mSampled, xy, covariatesAt(covariates, mSample), feedback);
  for (auto cell : sampled.rowwise())
    if (cell.array().isNaN().all()) cell.setZero();
  if (!sampled.allFinite()) return {};
  const Vector lengths = sampled.rowwise().norm().cwiseMax(1e-150);
  Matrix coefficients;
  const Indices chosen = rowsThatExplain(lengths.cwiseInverse().asDiagonal() * sampled, coefficients);
  if (chosen.empty()) return {};
  const Matrix exact = lengths(chosen).cwiseInverse().asDiagonal() *
                       variancesAt(mWhole, selectRows(xy, chosen), covariates.rows(chosen), feedback);
  if (!exact.allFinite()) return {};
  Eigen::MatrixXf found =
      singleProduct((lengths.asDiagonal() * coefficients).cast<float>(), exact.cast<float>());
  takeSquareRoots(found.data(), found.size());
  return found.cast<double>();
}

Distribution PatchPredictor::distribution(const Matrix &xy, const Covariates &covariates,
                                          const Feedback &feedback) const {
  Matrix spread = deviations(xy, covariates, feedback);
  if (spread.size() == 0)
    return mWhole.distribution(xy, covariates, {.deviation = true, .surface = true, .patch = true}, feedback);
  return {mWhole.model(), mWhole.latent(cellsOf(mWhole, xy, covariates), covariates, false, feedback).values,
          std::move(spread)};
}

}  // namespace curvekrige
