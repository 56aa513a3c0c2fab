#include "curvekrige/kernels/lowrank.h"

#include <random>

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/kernels/singles.h"

namespace curvekrige {
namespace {

constexpr Index kBatch = 8, kMostRank = 128;
constexpr double kTolerance = 1e-5;  // at the worst cell; a typical one has a fifth of that

}  // namespace

Matrix testSigns(Index rows) {
  std::mt19937_64 random(rows);
  return Matrix::NullaryExpr(rows, kMostRank + kBatch, [&] { return random() >> 63 ? 1.0 : -1.0; });
}

LowRank::LowRank(const ConstMatrixRef &left, const Matrix &tests) {
  const Vector sums = product(left, Vector::Ones(left.cols()));
  for (Index i = 0; i < sums.size(); ++i)
    if (!std::isfinite(sums[i])) mUnknown.push_back(i);
  // A rank beyond this costs more than two thirds of the plain product.
  const Index most = std::min(kMostRank, 2 * left.rows() * left.cols() / (left.rows() + left.cols()) / 3);
  Matrix basis(left.rows(), most + kBatch), none(0, kBatch);
  for (Index rank = 0; rank <= most; rank += kBatch) {
    auto batch = basis.middleCols(rank, kBatch);
    const auto project = [&] {
      if (rank > 0)
        multiply(basis.leftCols(rank), innerProducts(basis.leftCols(rank), batch), batch,
                 {.update = ProductOptions::Update::Subtract});
    };
    multiply(left, tests.middleCols(rank, kBatch), batch);
    batch(mUnknown, Eigen::all).setZero();
    project();
    if (batch.cwiseAbs().maxCoeff() < kTolerance) {
      mBasis = basis.leftCols(rank);
      return;
    }
    // Twice, since the first pass magnifies rounding.
    orthonormalise(batch, none);
    project();
    orthonormalise(batch, none);
  }
}

Matrix LowRank::reduce(const ConstMatrixRef &left) const {
  if (!isLow()) return left;
  if (mUnknown.empty()) return innerProducts(mBasis, left);
  Matrix known = left;
  known(mUnknown, Eigen::all).setZero();
  return innerProducts(mBasis, known);
}

Matrix LowRank::times(const ConstMatrixRef &left, const ConstMatrixRef &right, bool transposeRight) const {
  Matrix result = product(reduce(left), right, {.transposeRight = transposeRight});
  if (isLow()) result = product(mBasis, result);
  result(mUnknown, Eigen::all).setConstant(kNoData);
  return result;
}

Matrix LowRank::expand(const Matrix &reduced, const Eigen::MatrixXf &data) const {
  Eigen::MatrixXf singles = singleProduct(reduced.cast<float>(), data);
  if (isLow()) singles = singleProduct(mBasis.cast<float>(), singles);
  Matrix result = singles.cast<double>();
  result(mUnknown, Eigen::all).setConstant(kNoData);
  return result;
}

}  // namespace curvekrige
