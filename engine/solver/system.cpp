#include "curvekrige/solver/system.h"

#include "curvekrige/core/parallel.h"
#include "curvekrige/kernels/cholesky.h"
#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr ProductOptions kSubtract{.update = ProductOptions::Update::Subtract};

Matrix regularisedRoot(Matrix covariances, bool allowJitter, const Feedback &feedback) {
  const Vector diagonal = covariances.diagonal();
  for (const double jitter : kJitters) {
    covariances.diagonal() = (1 + jitter) * diagonal;
    Matrix root = inverseRoot(covariances, feedback);
    if (root.rows() == diagonal.size()) return root;
    if (!allowJitter) break;
  }
  throw SingularError();
}

}  // namespace

KrigingSystem::KrigingSystem(Matrix covariances, const Matrix &drift, const Options &options,
                             const Feedback &feedback)
    : mDriftScale(Matrix::Identity(drift.cols(), drift.cols())) {
  if (covariances.size() > 0) mRoot = regularisedRoot(std::move(covariances), options.allowJitter, feedback);
  mWhitenedDrift = innerProducts(mRoot, drift);
  if (options.driftPrecision > 0) {  // a prior is one more whitened observation of each coefficient
    Matrix extended = stacked(mWhitenedDrift, std::sqrt(options.driftPrecision) * mDriftScale);
    orthonormalise(extended, mDriftScale, 0);
    mWhitenedDrift = extended.topRows(stations());
  } else {
    orthonormalise(mWhitenedDrift, mDriftScale);
  }
  mDriftWeights = product(mRoot, mWhitenedDrift);
}

Matrix KrigingSystem::dual(const Matrix &values) const {
  constexpr Index kColumnsAtOnce = 320, kRowsAtOnce = 120;
  const Index count = stations();
  Matrix result(count + mDriftWeights.cols(), values.cols());
  const auto solve = [&](Index first, Index size) {
    const auto some = values.middleCols(first, size);
    const Matrix projected = innerProducts(mDriftWeights, some);
    auto weights = result.block(0, first, count, size);
    // U is triangular, so each strip of rows needs only a part of it.
    Matrix whitened(count, size);
    for (Index row = 0; row < count; row += kRowsAtOnce) {
      const Index rows = std::min(kRowsAtOnce, count - row);
      multiply(mRoot.block(0, row, row + rows, rows), some.topRows(row + rows),
               whitened.middleRows(row, rows), {.transposeLeft = true});
    }
    for (Index row = 0; row < count; row += kRowsAtOnce) {
      const Index rows = std::min(kRowsAtOnce, count - row);
      multiply(mRoot.block(row, row, rows, count - row), whitened.bottomRows(count - row),
               weights.middleRows(row, rows));
    }
    multiply(mDriftWeights, projected, weights, kSubtract);
    multiply(mDriftScale, projected, result.block(count, first, projected.rows(), size));
  };
  Feedback silent;
  values.cols() > kColumnsAtOnce ? parallelChunks(values.cols(), kColumnsAtOnce, silent, solve)
                                 : solve(0, values.cols());
  return result;
}

void KrigingSystem::factorise(const ConstMatrixRef &covariances, const ConstMatrixRef &drift,
                              Factors &result) const {
  result.explained.resize(covariances.rows(), stations());
  multiply(covariances, mRoot, result.explained, {.upperRight = true});
  result.unbiasing = product(drift, mDriftScale);
  multiply(result.explained, mWhitenedDrift, result.unbiasing, kSubtract);
}

Vector KrigingSystem::variances(double targetVariance, const Matrix &explained, const Matrix &unbiasing) {
  Vector result = Vector::Constant(explained.rows(), targetVariance);
  for (const auto &column : explained.colwise()) result -= column.cwiseAbs2();
  for (const auto &column : unbiasing.colwise()) result += column.cwiseAbs2();
  return result;
}

Matrix KrigingSystem::weights(const Matrix &explained, const Matrix &unbiasing, Index first) const {
  const Index count = stations() - first;
  return outerProducts(explained, mRoot.bottomRows(count)) +
         outerProducts(unbiasing, mDriftWeights.bottomRows(count));
}

Matrix KrigingSystem::precision(const Indices &rows) const {
  const Matrix root = selectRows(mRoot, rows), drift = selectRows(mDriftWeights, rows);
  return outerProducts(root, root) - outerProducts(drift, drift);
}

Matrix KrigingSystem::precisionRows(const Indices &rows) const {
  return outerProducts(selectRows(mRoot, rows), mRoot) -
         outerProducts(selectRows(mDriftWeights, rows), mDriftWeights);
}

}  // namespace curvekrige
