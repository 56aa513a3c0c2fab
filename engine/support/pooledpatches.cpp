#include "curvekrige/support/pooledpatches.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices. With more cells than half the sample, the sample would no longer test them.
constexpr Index kSampledSlices = 96, kMostChosen = kSampledSlices / 2;

/// By Gram-Schmidt with pivoting, on a column for each cell. Sets `coefficients`, which are cells by chosen
/// cells. Empty if too many are needed.
Indices cellsThatExplain(Matrix cells, Matrix &coefficients) {
  const Vector lengths = cells.colwise().norm().cwiseMax(1e-150);
  cells *= lengths.cwiseInverse().asDiagonal();
  Indices chosen;
  Matrix loadings(cells.cols(), kMostChosen);
  Vector left = cells.colwise().squaredNorm();
  Matrix axes(cells.rows(), kMostChosen);
  for (Index worst = 0; left.maxCoeff(&worst) > std::pow(PooledPatches::kTolerance, 2);) {
    const Index count = std::ssize(chosen);
    if (count == kMostChosen) return {};
    axes.col(count) =
        (cells.col(worst) - axes.leftCols(count) * loadings.row(worst).head(count).transpose()).normalized();
    loadings.col(count).noalias() = cells.transpose() * axes.col(count);
    left -= loadings.col(count).cwiseAbs2();
    chosen.push_back(worst);
  }
  coefficients = lengths.asDiagonal() * loadings.leftCols(std::ssize(chosen));
  const Matrix own = selectRows(coefficients, chosen);
  own.triangularView<Eigen::Lower>().solveInPlace<Eigen::OnTheRight>(coefficients);
  return chosen;
}

}  // namespace

bool PooledPatches::suits(const Model &model) {
  const Transform &transform = model.transform;
  return transform.kind == Transform::Kind::None && std::isinf(transform.minimum) &&
         std::isinf(transform.maximum) && model.rain.isEmpty() && model.direction.isEmpty() &&
         model.covariates.varying.empty() && model.monotony == Monotony::None;
}

PooledPatches::PooledPatches(const Predictor &predictor, const PeriodSums &ofValues,
                             std::vector<PeriodSums> ofBounds, const Feedback &feedback)
    : mPredictor(predictor),
      mOfBounds(std::move(ofBounds)),
      mCentres(
          predictor.model(), predictor.wrappedSlices(),
          [&](const Matrix &bySlice) { return ofValues.totals(bySlice, false); }, feedback) {
  if (mOfBounds.empty()) return;
  const Vector &slices = predictor.wrappedSlices();
  mWeights = boundsOf(Matrix::Ones(1, slices.size()));
  const Indices sample = sampleIndices(slices.size(), kSampledSlices);
  // A period without slices has no weight, and so no bound.
  const ColumnPooling means = [&](const Matrix &bySlice) {
    const Eigen::ArrayXXd pooled = boundsOf(bySlice) * mWeights.cwiseInverse().asDiagonal();
    return sideBySide(Matrix(pooled.isNaN().select(0, pooled)), selectColumns(bySlice, sample));
  };
  const PatchPredictor &patches = predictor.patches();
  mErrors =
      std::make_unique<ErrorTables>(predictor.model(), slices, patches.localFeatures(), means, feedback);
  patches.errorTables(feedback);
  if (mErrors->levels.size() == 0) return;
  mLevels = std::make_unique<CentreTables>(predictor.model(), slices, means, feedback);
  patches.centreTables(feedback);
}

Matrix PooledPatches::boundsOf(const Matrix &bySlice) const {
  Matrix bounds(bySlice.rows(), 0);
  for (const PeriodSums &sums : mOfBounds) bounds = sideBySide(bounds, sums.totals(bySlice, true));
  return bounds;
}

Matrix PooledPatches::exactBounds(const PatchTerms &terms, const Feedback &feedback) const {
  const PatchPredictor &patches = mPredictor.patches();
  const ErrorTables &errors = patches.errorTables(feedback);
  Matrix deviations(terms.ofCurves.rows(), mPredictor.slices().size());
  for (Index first = 0; first < deviations.cols(); first += PatchTerms::kColumnsAtOnce) {
    const Index count = std::min(PatchTerms::kColumnsAtOnce, deviations.cols() - first);
    const Matrix centres = mLevels ? terms.centres(patches.centreTables(feedback), first, count) : Matrix();
    deviations.middleCols(first, count) =
        terms.deviations(errors, mPredictor.model().localVariance, first, count, centres);
  }
  return boundsOf(deviations);
}

PooledPatches::Totals PooledPatches::at(const Matrix &xy, const Covariates &covariates,
                                        const Feedback &feedback) const {
  Targets targets = mPredictor.locate(xy, covariates);
  targets.isSurface = mPredictor.model().filtersNugget;
  const PatchPredictor &patches = mPredictor.patches();
  const PatchTerms terms = patches.termsAt(targets, covariates.fixed, mCentres, mErrors.get(),
                                           {kValueTolerance, kTolerance}, feedback);
  Totals totals{terms.centres(mCentres, 0, mCentres.offset.size())};
  if (!mErrors) return totals;

  const Index columns = mErrors->profiles.cols(), periods = mWeights.size();
  Matrix pooled = terms.deviations(*mErrors, mPredictor.model().localVariance, 0, columns,
                                   mLevels ? terms.centres(*mLevels, 0, columns) : Matrix());
  Matrix bounds = pooled.leftCols(periods) * mWeights.asDiagonal(), coefficients;
  pooled(terms.unknown, Eigen::all).setZero();
  // Many periods are thinned too, so that they do not outweigh the slices.
  Indices telling = sampleIndices(periods, kSampledSlices);
  for (Index k = periods; k < columns; ++k) telling.push_back(k);
  const Indices chosen = cellsThatExplain(transposed(selectColumns(pooled, telling)), coefficients);
  if (chosen.empty())
    bounds = exactBounds(terms, feedback);
  else
    bounds +=
        product(coefficients, exactBounds(terms.ofPlaces(chosen), feedback) - selectRows(bounds, chosen));
  for (Index first = 0; const PeriodSums &sums : mOfBounds) {
    totals.bounds.emplace_back(bounds.middleCols(first, sums.periods()).cwiseAbs());
    first += sums.periods();
  }
  return totals;
}

}  // namespace curvekrige
