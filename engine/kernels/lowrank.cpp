#include "curvekrige/kernels/lowrank.h"

#include <functional>
#include <random>

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr Index kBatch = 8, kMostRank = 128;
constexpr Index kTestedAtOnce = 2 * kBatch;  // since each product reads the whole matrix
constexpr Index kKeptSigns = 1024;           // rows, which serve every matrix that has no more columns

/// Of a matrix with so many rows and columns. `tested(first, result)` gives its products with the test
/// columns from `first` on.
Matrix basisFrom(Index rows, Index columns, const std::function<void(Index, MatrixRef)> &tested,
                 double tolerance) {
  if (rows == 0 || columns == 0) return {};
  // A rank beyond this costs more than two thirds of the plain product.
  const Index most = std::min(kMostRank, 2 * rows * columns / (rows + columns) / 3);
  Matrix basis(rows, most + kBatch + kTestedAtOnce), none(0, kBatch);
  for (Index rank = 0; rank <= most; rank += kBatch) {
    if (rank % kTestedAtOnce == 0)
      tested(rank, basis.middleCols(rank, std::min(kTestedAtOnce, kMostRank + kBatch - rank)));
    auto batch = basis.middleCols(rank, kBatch);
    const auto project = [&] {
      if (rank > 0)
        multiply(basis.leftCols(rank), innerProducts(basis.leftCols(rank), batch), batch,
                 {.update = ProductOptions::Update::Subtract});
    };
    project();
    if (batch.cwiseAbs().maxCoeff() < tolerance) return basis.leftCols(rank);
    // Twice, since the first pass magnifies rounding.
    orthonormalise(batch, none);
    project();
    orthonormalise(batch, none);
  }
  return {};
}

}  // namespace

Matrix testSigns(Index rows) {
  std::mt19937_64 random(rows);
  return Matrix::NullaryExpr(rows, kMostRank + kBatch, [&] { return random() >> 63 ? 1.0 : -1.0; });
}

Matrix lowRankBasis(const ConstMatrixRef &matrix, const ConstMatrixRef &tests, double tolerance) {
  const auto tested = [&](Index first, const MatrixRef &result) {
    multiply(matrix, tests.middleCols(first, result.cols()), result);
  };
  return basisFrom(matrix.rows(), matrix.cols(), tested, tolerance);
}

LowRankWeights LowRankWeights::compressed(double tolerance) const {
  static const Matrix kept = testSigns(kKeptSigns);
  const Matrix more = reduced.cols() > kKeptSigns ? testSigns(reduced.cols()) : Matrix();
  const auto tested = [&](Index first, MatrixRef result) {
    const Matrix sums =
        product(reduced, (more.size() > 0 ? more : kept).block(0, first, reduced.cols(), result.cols()));
    result = basis.size() > 0 ? product(basis, sums) : sums;
  };
  Matrix lower =
      basisFrom(basis.size() > 0 ? basis.rows() : reduced.rows(), reduced.cols(), tested, tolerance);
  if (lower.size() == 0 || lower.cols() >= reduced.rows()) return *this;
  Matrix weights =
      basis.size() > 0 ? product(innerProducts(lower, basis), reduced) : innerProducts(lower, reduced);
  return {std::move(lower), std::move(weights), rows};
}

Matrix LowRankWeights::expanded() const { return basis.size() > 0 ? product(basis, reduced) : reduced; }

Matrix LowRankWeights::times(const Matrix &table) const {
  const Matrix sums = rows.empty() ? product(reduced, table.topRows(reduced.cols()))
                                   : product(reduced, selectRows(table, rows));
  return basis.size() > 0 ? product(basis, sums) : sums;
}

SingleWeights::SingleWeights(const LowRankWeights &weights)
    : mBasis(weights.basis.cast<float>()), mReduced(weights.reduced.cast<float>()), mRows(weights.rows) {}

SingleWeights SingleWeights::ofPlaces(const Indices &places) const {
  SingleWeights some;
  if (mReduced.size() == 0) return some;
  some.mRows = mRows;
  if (mBasis.size() == 0) {
    some.mReduced = mReduced(places, Eigen::all);
  } else if (std::ssize(places) <= mBasis.cols()) {
    some.mReduced = singleProduct(Singles(mBasis(places, Eigen::all)), mReduced);
  } else {
    some.mBasis = mBasis(places, Eigen::all);
    some.mReduced = mReduced;
  }
  return some;
}

void SingleWeights::addTo(SinglesRef result, const SingleTable &table, Index first) const {
  if (mReduced.size() == 0) return;
  const Index count = result.cols();
  const auto add = [&](const ConstSinglesRef &used) {
    ProductOptions options{.transposeRight = table.isTransposed, .update = ProductOptions::Update::Add};
    if (mBasis.size() == 0) {
      multiplySingles(mReduced, used, result, options);
      return;
    }
    Singles sums(mReduced.rows(), count);
    multiplySingles(mReduced, used, sums, {.transposeRight = table.isTransposed});
    options.transposeRight = false;
    multiplySingles(mBasis, sums, result, options);
  };
  if (mRows.empty() && !table.isTransposed) {
    add(table.values.block(0, first, mReduced.cols(), count));
  } else if (!table.isTransposed) {
    add(Singles(table.values.middleCols(first, count)(mRows, Eigen::all)));
  } else {
    Singles gathered(count, mReduced.cols());
    for (Index k = 0; k < gathered.cols(); ++k)
      gathered.col(k) = table.values.col(mRows.empty() ? k : mRows[k]).segment(first, count);
    add(gathered);
  }
}

}  // namespace curvekrige
