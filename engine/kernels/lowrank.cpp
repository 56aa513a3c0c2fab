#include "curvekrige/kernels/lowrank.h"

#include <random>

#include "curvekrige/kernels/linalg.h"

namespace curvekrige {
namespace {

constexpr Index kBatch = 8, kMostRank = 128;
constexpr Index kKeptSigns = 1024;  // rows, which serve every matrix that has no more columns

}  // namespace

Matrix testSigns(Index rows) {
  std::mt19937_64 random(rows);
  return Matrix::NullaryExpr(rows, kMostRank + kBatch, [&] { return random() >> 63 ? 1.0 : -1.0; });
}

Matrix lowRankBasis(const ConstMatrixRef &matrix, const ConstMatrixRef &tests, double tolerance) {
  if (matrix.size() == 0) return {};
  // A rank beyond this costs more than two thirds of the plain product.
  const Index most =
      std::min(kMostRank, 2 * matrix.rows() * matrix.cols() / (matrix.rows() + matrix.cols()) / 3);
  Matrix basis(matrix.rows(), most + 4 * kBatch), none(0, kBatch);
  for (Index rank = 0, tested = 0; rank <= most; rank += kBatch) {
    // Each product reads the whole matrix, so it serves three batches.
    if (const Index more = std::min(3 * kBatch, tests.cols() - tested); tested == rank) {
      multiply(matrix, tests.middleCols(tested, more), basis.middleCols(tested, more));
      tested += more;
    }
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

LowRankWeights LowRankWeights::of(Matrix weights, Indices rows, double tolerance) {
  static const Matrix kept = testSigns(kKeptSigns);
  Matrix basis = weights.cols() <= kKeptSigns ? lowRankBasis(weights, kept.topRows(weights.cols()), tolerance)
                                              : lowRankBasis(weights, testSigns(weights.cols()), tolerance);
  if (basis.size() > 0) weights = innerProducts(basis, weights);
  return {std::move(basis), std::move(weights), std::move(rows)};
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

void SingleWeights::addTo(SinglesRef result, const ConstSinglesRef &table) const {
  if (mReduced.size() == 0) return;
  Singles gathered(mRows.size(), table.cols());
  for (Index t = 0; t < gathered.cols(); ++t)
    for (Index k = 0; k < gathered.rows(); ++k) gathered(k, t) = table(mRows[k], t);
  const ConstSinglesRef used =
      mRows.empty() ? ConstSinglesRef(table.topRows(mReduced.cols())) : ConstSinglesRef(gathered);
  constexpr ProductOptions kAdd{.update = ProductOptions::Update::Add};
  if (mBasis.size() > 0)
    multiplySingles(mBasis, singleProduct(mReduced, used), result, kAdd);
  else
    multiplySingles(mReduced, used, result, kAdd);
}

}  // namespace curvekrige
