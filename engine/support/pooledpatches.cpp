#include "curvekrige/support/pooledpatches.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

// Round choices. With more cells than half the sample, the sample would no longer tell them apart.
constexpr Index kSampledSlices = 96, kMostChosen = kSampledSlices / 2, kTestCells = 4;
constexpr double kStormShare = 0.05;   // of a period's S, beyond a slice's even share
constexpr double kUnexplained = 0.02;  // of a cell's description, as a root mean square

/// By Gram-Schmidt with pivoting.
class ChosenCells {
public:
  /// A row describes a cell. Every column counts alike, whatever its size.
  explicit ChosenCells(const Matrix &descriptions) : mLoadings(descriptions.rows(), kMostChosen) {
    const Vector sizes = descriptions.colwise().norm().cwiseMax(1e-150);
    Matrix cells = Vector(sizes.cwiseInverse()).asDiagonal() * transposed(descriptions);
    const Vector lengths = cells.colwise().norm().cwiseMax(1e-150);
    for (Index k = 0; k < cells.cols(); ++k) cells.col(k) *= 1 / lengths[k];
    Vector left = cells.colwise().squaredNorm();
    Matrix axes(cells.rows(), kMostChosen);
    for (Index count = 0, worst = 0; count < kMostChosen && mTests < kTestCells; ++count) {
      const double most = left.maxCoeff(&worst);
      if (!(most > 1e-10)) break;  // but for rounding, they are all explained
      if (most < kUnexplained * kUnexplained) ++mTests;
      axes.col(count) =
          (cells.col(worst) - axes.leftCols(count) * mLoadings.row(worst).head(count).transpose())
              .normalized();
      mLoadings.col(count).noalias() = cells.transpose() * axes.col(count);
      left -= mLoadings.col(count).cwiseAbs2();
      mCells.push_back(worst);
    }
    mLoadings = lengths.asDiagonal() * mLoadings.leftCols(std::ssize(mCells)).eval();
  }

  /// The last tests() of them were not needed.
  const Indices &cells() const { return mCells; }
  Index tests() const { return mTests; }
  /// The c_k of the first `count` of them, with a row for each cell.
  Matrix coefficients(Index count) const {
    Matrix found = mLoadings.leftCols(count);
    const Matrix own = selectRows(found, mCells).topRows(count);
    own.triangularView<Eigen::Lower>().solveInPlace<Eigen::OnTheRight>(found);
    return found;
  }

private:
  Matrix mLoadings;
  Indices mCells;
  Index mTests = 0;
};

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
  for (const PeriodSums &sums : mOfBounds)
    for (Index period = 0; period < sums.periods(); ++period) mSlices.push_back(sums.slicesOf(period));
  const PatchPredictor &patches = predictor.patches();
  Indices sample = sampleIndices(slices.size(), kSampledSlices);
  const Eigen::VectorXf usual = patches.errorTables(feedback).profiles.colwise().sum().cwiseSqrt();
  for (Index period = 0; period < mWeights.size(); ++period) {
    const Indices &own = mSlices[period];
    if (own.empty()) continue;
    Index largest = 0;
    const double share = usual(own).maxCoeff(&largest) / usual(own).sum();
    if (!(share > kStormShare + 1 / static_cast<double>(own.size()))) continue;
    sample.push_back(own[largest]);
    mStormy.push_back(period);
  }
  // A period without slices has no weight, and so no bound.
  const ColumnPooling means = [&](const Matrix &bySlice) {
    const Eigen::ArrayXXd pooled = boundsOf(bySlice) * mWeights.cwiseInverse().asDiagonal();
    return sideBySide(Matrix(pooled.isNaN().select(0, pooled)), selectColumns(bySlice, sample));
  };
  mErrors =
      std::make_unique<ErrorTables>(predictor.model(), slices, patches.localFeatures(), means, feedback);
  if (mErrors->levels.size() == 0) return;
  mLevels = std::make_unique<CentreTables>(predictor.model(), slices, means, feedback);
  patches.centreTables(feedback);
}

Matrix PooledPatches::boundsOf(const Matrix &bySlice) const {
  Matrix bounds(bySlice.rows(), 0);
  for (const PeriodSums &sums : mOfBounds) bounds = sideBySide(bounds, sums.totals(bySlice, true));
  return bounds;
}

Matrix PooledPatches::exactBounds(const PatchTerms &terms, const Indices &columns,
                                  const Feedback &feedback) const {
  const PatchPredictor &patches = mPredictor.patches();
  const ErrorTables &errors = patches.errorTables(feedback);
  Matrix deviations = Matrix::Zero(terms.ofCurves.rows(), mPredictor.slices().size());
  std::vector<bool> isNeeded(deviations.cols() / PatchTerms::kColumnsAtOnce + 1);
  for (const Index column : columns)
    for (const Index slice : mSlices[column]) isNeeded[slice / PatchTerms::kColumnsAtOnce] = true;
  for (Index first = 0; first < deviations.cols(); first += PatchTerms::kColumnsAtOnce) {
    if (!isNeeded[first / PatchTerms::kColumnsAtOnce]) continue;
    feedback.throwIfCancelled();
    const Index count = std::min(PatchTerms::kColumnsAtOnce, deviations.cols() - first);
    const Matrix centres = mLevels ? terms.centres(patches.centreTables(feedback), first, count) : Matrix();
    deviations.middleCols(first, count) =
        terms.deviations(errors, mPredictor.model().localVariance, first, count, centres);
  }
  return selectColumns(boundsOf(deviations), columns);
}

PooledPatches::Totals PooledPatches::at(const Matrix &xy, const Covariates &covariates,
                                        const Feedback &feedback) const {
  Targets targets = mPredictor.locate(xy, covariates);
  targets.isSurface = mPredictor.model().filtersNugget;
  const PatchPredictor &patches = mPredictor.patches();
  const PatchTerms terms = patches.termsAt(targets, covariates.fixed, mCentres, mErrors.get(),
                                           {kValueTolerance, kUsualTolerance}, feedback);
  Totals totals{terms.centres(mCentres, 0, mCentres.offset.size())};
  if (!mErrors) return totals;

  const Index columns = mErrors->profiles.cols(), periods = mWeights.size();
  Matrix pooled = terms.deviations(*mErrors, mPredictor.model().localVariance, 0, columns,
                                   mLevels ? terms.centres(*mLevels, 0, columns) : Matrix());
  Matrix bounds = pooled.leftCols(periods) * mWeights.asDiagonal();
  pooled(terms.unknown, Eigen::all).setZero();
  // Many periods are thinned too, so that they do not outweigh the slices.
  Indices telling = sampleIndices(periods, kSampledSlices);
  for (Index k = periods; k < columns - std::ssize(mStormy); ++k) telling.push_back(k);
  const ChosenCells chosen(selectColumns(pooled, telling));
  Indices missed = allIndices(periods);
  if (chosen.tests() == kTestCells) {
    const Indices &cells = chosen.cells();
    const Index needed = std::ssize(cells) - kTestCells;
    const Matrix exact = exactBounds(terms.ofPlaces(cells), missed, feedback),
                 gaps = exact - selectRows(bounds, cells),
                 misses =
                     product(selectRows(chosen.coefficients(needed), cells), gaps.topRows(needed)) - gaps;
    const Matrix coefficients = chosen.coefficients(std::ssize(cells));
    const auto restOf = [&](const Matrix &part) -> Matrix {
      return (part - product(coefficients, selectRows(part, cells))).cwiseAbs();
    };
    Matrix unexplained = restOf(bounds);
    const Matrix ofStorms = restOf(pooled.rightCols(std::ssize(mStormy)));
    for (Index k = 0; const Index period : mStormy)
      unexplained.col(period) +=
          mWeights[period] / static_cast<double>(mSlices[period].size()) * ofStorms.col(k++);
    bounds += product(coefficients, gaps);
    std::erase_if(missed, [&](Index period) {
      return !(misses.col(period).array().abs() > kWorstTolerance / 2 * exact.col(period).array()).any() &&
             !(unexplained.col(period).array() > kWorstTolerance / 2 * bounds.col(period).array()).any();
    });
  }
  if (!missed.empty()) bounds(Eigen::all, missed) = exactBounds(terms, missed, feedback);
  for (Index first = 0; const PeriodSums &sums : mOfBounds) {
    totals.bounds.emplace_back(bounds.middleCols(first, sums.periods()).cwiseAbs());
    first += sums.periods();
  }
  return totals;
}

}  // namespace curvekrige
