#include "curvekrige/kriging/globalkriging.h"

#include <map>
#include <utility>

#include "curvekrige/core/statistics.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kriging/patchkriging.h"
#include "curvekrige/solver/system.h"

namespace curvekrige {
namespace {

constexpr Index kTargetsPerPass = 96;  // their covariances stay in the cache between the products

}  // namespace

GlobalKriging::GlobalKriging(std::shared_ptr<const Network> network, const Process &process,
                             const Feedback &feedback)
    : Kriging(std::move(network), process) {
  const Index rows = mFirstRow.back();
  if (rows > kMostRows)
    throw InputError(concat("Kriging from all stations would solve ", rows,
                            " equations at once, and the limit is ", kMostRows,
                            ". Leave NEIGHBOURS unset, or set it to a number such as 32."));
  Matrix covariances = Matrix::Zero(rows, rows), drift = Matrix::Zero(rows, driftTerms());
  for (Index a = 0; a < variables(); ++a) {
    const Points &here = mNetwork->stations(mProcess.sets[a]);
    for (Index b = 0; b <= a; ++b) {
      const Points &there = mNetwork->stations(mProcess.sets[b]);
      covariance(a, b).between(here, mCovariates, there, mCovariates,
                               covariances.block(mFirstRow[a], mFirstRow[b], here.rows(), there.rows()));
    }
    if (a < constants()) drift.col(a).segment(mFirstRow[a], here.rows()).setOnes();
  }
  drift.topRightCorner(mFirstRow[1], driftTerms() - constants()) = mNetwork->options().drift;
  if (mProcess.errors.size() > 0) covariances.diagonal() += mProcess.errors;
  mSystem = std::make_shared<KrigingSystem>(std::move(covariances), drift,
                                            KrigingSystem::Options{.allowJitter = false}, feedback);
}

Kriging::Data GlobalKriging::prepare(Matrix values) const {
  requireRows(values);
  const Index columns = values.cols();
  Matrix dual = mSystem->dual(values);
  return {std::move(values), std::move(dual), columns};
}

void GlobalKriging::fillSides(const Targets &targets, const Matrix &covariates, Index variable, Index first,
                              MatrixRef sides) const {
  const Index size = sides.rows();
  for (Index b = 0; b < variables(); ++b)
    covariance(variable, b, targets)
        .between(targets.points.middleRows(first, size), covariates.middleRows(first, size),
                 mNetwork->stations(mProcess.sets[b]), mCovariates,
                 sides.middleCols(mFirstRow[b], mFirstRow[b + 1] - mFirstRow[b]));
  for (Index b = 0; b < constants(); ++b) sides.col(mFirstRow.back() + b).setConstant(variable == b ? 1 : 0);
  sides.rightCols(targets.drift.cols()) = targets.drift.middleRows(first, size);
}

// The weights are linear in the sides [c' f'], so only a few combinations of those are solved for.
PatchWeights GlobalKriging::weigh(const Targets &targets, const Matrix &tests, double tolerance,
                                  double varianceTolerance) const {
  const Index rows = mFirstRow.back();
  const Matrix covariates = covariatesOf(targets);
  Matrix sides(targets.points.rows(), rows + driftTerms());
  fillSides(targets, covariates, 0, 0, sides);
  PatchWeights found;
  // A place that is not finite spoils all its covariances, and a covariate spoils them or its own column.
  const Vector sums = sides.col(0) + sides.rightCols(driftTerms()).rowwise().sum() +
                      covariates.rowwise().sum() + targets.points.rowwise().sum();
  for (Index i = 0; i < sums.size(); ++i)
    if (!std::isfinite(sums[i])) found.unknown.push_back(i);
  sides(found.unknown, Eigen::all).setZero();
  Matrix &basis = found.ofRows.basis;
  if (tolerance > 0) basis = lowRankBasis(sides, tests, tolerance);
  KrigingSystem::Factors factors;
  const auto factorise = [&](const Matrix &some) {
    mSystem->factorise(some.leftCols(rows), some.rightCols(driftTerms()), factors);
  };
  factorise(basis.size() > 0 ? innerProducts(basis, sides) : sides);
  found.ofRows.reduced = mSystem->weights(factors.explained, factors.unbiasing);
  if (varianceTolerance <= 0) return found;

  const Vector own = covariance(0, 0).variances(covariates);
  Indices exact = allIndices(sides.rows());
  found.variances = own;
  if (basis.size() > 0) {
    const Matrix gains = outerProducts(factors.unbiasing, factors.unbiasing) -
                         outerProducts(factors.explained, factors.explained);
    found.variances += product(basis, gains).cwiseProduct(basis).rowwise().sum();
    // That is off by up to the tolerance of a place's own variance, which is too much where little of it is
    // left.
    std::erase_if(exact,
                  [&](Index i) { return varianceTolerance * found.variances[i] > 2 * tolerance * own[i]; });
    factorise(selectRows(sides, exact));
  }
  found.variances(exact) = own(exact) + KrigingSystem::variances(0, factors.explained, factors.unbiasing);
  for (double &variance : found.variances) variance = settled(variance, 0);
  return found;
}

Kriging::Result GlobalKriging::predict(const Targets &targets, const Data &data, bool withVariance,
                                       const Feedback &feedback) const {
  if (targets.folds) return crossValidate(targets, data, feedback);
  const Index count = targets.points.rows(), rows = mFirstRow.back(), predicted = mProcess.predicted();
  Result result{Matrix(count, predicted * data.columns),
                Matrix(count, withVariance ? predicted + data.own.rows() : 0)};
  const Matrix covariates = covariatesOf(targets);
  Matrix sides(kTargetsPerPass, rows + driftTerms());
  KrigingSystem::Factors factors;
  for (Index first = 0; first < count; first += kTargetsPerPass) {
    feedback.throwIfCancelled();
    const Index size = std::min(kTargetsPerPass, count - first);
    for (Index a = 0; a < predicted; ++a) {
      auto covariances = sides.topLeftCorner(size, rows), drift = sides.topRightCorner(size, driftTerms());
      fillSides(targets, covariates, a, first, sides.topRows(size));
      multiply(sides.topRows(size), data.dual,
               result.values.block(first, a * data.columns, size, data.columns));
      if (!withVariance) continue;

      mSystem->factorise(covariances, drift, factors);
      const Vector variances = covariance(a, a).variances(covariates.middleRows(first, size)) +
                               KrigingSystem::variances(0, factors.explained, factors.unbiasing);
      for (Index i = 0; i < size; ++i) result.variances(first + i, a) = settled(variances[i], a);
      if (a == 0 && data.own.size() > 0)
        result.variances.block(first, predicted, size, data.own.rows()) =
            carried(data, mSystem->weights(factors.explained, factors.unbiasing).leftCols(mFirstRow[1]));
    }
  }
  return result;
}

Eigen::RowVectorXd GlobalKriging::blockVariances(const Targets &targets, const Vector &shares,
                                                 const Data &data) const {
  const Index predicted = mProcess.predicted();
  Eigen::RowVectorXd result(predicted + data.own.rows());
  KrigingSystem::Factors factors;
  for (Index a = 0; a < predicted; ++a) {
    const auto [within, withRows] = meanCovariances(a, targets, shares, allIndices(mFirstRow.back()));
    Matrix drift = Matrix::Zero(1, driftTerms());
    if (a < constants()) drift(a) = 1;
    if (targets.drift.cols() > 0) drift.rightCols(targets.drift.cols()) = shares.transpose() * targets.drift;
    mSystem->factorise(Matrix(withRows), drift, factors);
    result[a] = settled(KrigingSystem::variances(within, factors.explained, factors.unbiasing)[0], a);
    if (a == 0 && data.own.size() > 0)
      result.tail(data.own.rows()) =
          carried(data, mSystem->weights(factors.explained, factors.unbiasing).leftCols(mFirstRow[1]));
  }
  return result;
}

Kriging::Result GlobalKriging::crossValidate(const Targets &targets, const Data &data,
                                             const Feedback &feedback) const {
  const Index count = targets.points.rows(), predicted = mProcess.predicted();
  std::map<Index, Indices> foldRows, foldTargets;
  for (Index a = 0; a < variables(); ++a)
    for (Index row = mFirstRow[a]; const Index label : (*targets.folds)[mProcess.sets[a]])
      foldRows[label].push_back(row++);
  for (Index i = 0; i < count; ++i) foldTargets[(*targets.folds)[0][targets.heldOut[i]]].push_back(i);

  Result result{Matrix(), Matrix::Constant(count, predicted, kNoData)};
  Matrix weights = Matrix::Zero(data.own.size() > 0 ? count : 0, mFirstRow[1]);
  // A record's rows lie far apart in memory, so those that are needed are gathered in one pass.
  Indices needed;
  for (const auto &fold : foldTargets) std::ranges::copy(foldRows[fold.first], std::back_inserter(needed));
  const Matrix duals = transposed(selectRows(data.dual, needed)),
               values = transposed(selectRows(data.values, needed));
  Matrix found = Matrix::Constant(predicted * data.columns, count, kNoData);
  Index end = 0;
  for (const auto &[label, members] : foldTargets) {
    feedback.throwIfCancelled();
    const Indices &rows = foldRows[label];
    const Index start = std::exchange(end, end + std::ssize(rows));
    const Matrix factor = inverseRoot(mSystem->precision(rows), feedback);
    if (factor.size() == 0) continue;  // the other stations cannot tell the drift
    const Matrix errors = product(duals.middleCols(start, std::ssize(rows)), outerProducts(factor, factor));
    Matrix foldWeights;
    if (weights.size() > 0) {
      foldWeights = -product(factor, innerProducts(factor, mSystem->precisionRows(rows)));
      foldWeights(Eigen::all, rows).setZero();
    }
    for (const Index i : members) {
      for (Index a = 0; a < predicted; ++a) {
        const Index row = mFirstRow[a] + targets.heldOut[i],
                    k = std::ranges::lower_bound(rows, row) - rows.begin();
        const double variance = factor.row(k).squaredNorm();
        if (variance * mSystem->simplePrecision(row) > 1e12) continue;  // likewise, but for rounding
        found.col(i).segment(a * data.columns, data.columns) = values.col(start + k) - errors.col(k);
        result.variances(i, a) =
            settled(variance - (mProcess.errors.size() > 0 ? mProcess.errors[row] : 0), a);
        if (a == 0 && weights.size() > 0) weights.row(i) = foldWeights.row(k).head(mFirstRow[1]);
      }
    }
  }
  result.values = transposed(found);
  if (weights.size() > 0) result.variances = sideBySide(result.variances, carried(data, weights));
  return result;
}

}  // namespace curvekrige
