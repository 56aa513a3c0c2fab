#include "curvekrige/kernels/linalg.h"

#include <Eigen/Eigenvalues>
#include <random>

#include "curvekrige/core/shortcuts.h"
#include "curvekrige/kernels/cholesky.h"

namespace curvekrige {
namespace {

constexpr double kNegligible = 1e-13;

Matrix leadingSubspace(const Matrix &data, Index size) {
  std::mt19937_64 generator(1);
  Matrix space(data.cols(), size), none(0, size);
  for (double &entry : space.reshaped()) entry = static_cast<double>(generator() % 2001) - 1000;
  for (int sweep = 0; sweep < 10; ++sweep) {
    space = innerProducts(data, product(data, space));
    orthonormalise(space, none, kNegligible);
    orthonormalise(space, none);  // once is not enough when the eigenvalues differ widely
  }
  return space;
}

}  // namespace

Eigenpairs symmetricEigenpairs(const Matrix &symmetric) {
  if (symmetric.size() == 0) return {};
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric);
  return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

Eigenpairs principalAxes(const Matrix &data, Index count, const Budget &budget) {
  const Index shorter = std::min(data.rows(), data.cols());
  Eigenpairs axes;
  if (shorter > budget.exactComponents && 2 * count + 20 < shorter) {
    const Matrix space = leadingSubspace(data, 2 * count + 20), reduced = product(data, space);
    axes = symmetricEigenpairs(innerProducts(reduced, reduced));
    axes.vectors = product(space, axes.vectors);
  } else if (data.cols() == shorter) {
    axes = symmetricEigenpairs(innerProducts(data, data));
  } else {
    axes = symmetricEigenpairs(outerProducts(data, data));
    axes.vectors = innerProducts(data, axes.vectors.leftCols(std::min(count, shorter)));
  }
  Index kept = 0;
  while (kept < std::min(count, shorter) && axes.values[kept] > kNegligible * axes.values[0])
    axes.vectors.col(kept++).normalize();
  return {axes.values.head(kept), axes.vectors.leftCols(kept)};
}

Matrix symmetricInverse(const Matrix &symmetric) {
  if (symmetric.size() == 0) return symmetric;
  const Matrix root = inverseRoot(symmetric);
  if (root.size() > 0 && (root.diagonal().array().square() * symmetric.diagonal().array()).maxCoeff() < 1e11)
    return outerProducts(root, root);
  const auto [values, vectors] = symmetricEigenpairs(symmetric);
  const Vector inverted = (values.array() > kNegligible * values[0]).select(values.cwiseInverse(), 0);
  return outerProducts(vectors * inverted.asDiagonal(), vectors);
}

double orthonormalise(MatrixRef columns, MatrixRef companion, double tolerance) {
  double logDeterminant = 0;
  for (Index j = 0; j < columns.cols(); ++j) {
    const double before = columns.col(j).norm();
    for (Index k = 0; k < j; ++k) {
      const double overlap = columns.col(k).dot(columns.col(j));
      columns.col(j) -= overlap * columns.col(k);
      companion.col(j) -= overlap * companion.col(k);
    }
    const double after = j == 0 ? before : columns.col(j).norm();
    const bool independent = after > tolerance * before;
    columns.col(j) *= independent ? 1 / after : 0;
    companion.col(j) *= independent ? 1 / after : 0;
    if (independent) logDeterminant += 2 * std::log(after);
  }
  return logDeterminant;
}

Matrix selectRows(const ConstMatrixRef &matrix, const Indices &rows) {
  Matrix result(rows.size(), matrix.cols());
  for (Index j = 0; j < result.cols(); ++j)
    for (Index i = 0; i < result.rows(); ++i) result(i, j) = matrix(rows[i], j);
  return result;
}

Matrix selectColumns(const ConstMatrixRef &matrix, const Indices &columns) {
  Matrix result(matrix.rows(), columns.size());
  for (Index j = 0; j < result.cols(); ++j) result.col(j) = matrix.col(columns[j]);
  return result;
}

Matrix sideBySide(const ConstMatrixRef &left, const ConstMatrixRef &right) {
  if (left.cols() == 0) return right.cols() == 0 && left.rows() > right.rows() ? left : right;
  if (right.cols() == 0) return left;
  Matrix result(left.rows(), left.cols() + right.cols());
  result << left, right;
  return result;
}

Matrix stacked(const ConstMatrixRef &top, const ConstMatrixRef &bottom) {
  if (top.rows() == 0 || bottom.rows() == 0) return top.rows() == 0 ? bottom : top;
  Matrix result(top.rows() + bottom.rows(), top.cols());
  result << top, bottom;
  return result;
}

Matrix transposed(const Matrix &matrix) {
  constexpr Index kSide = 32;
  Matrix result(matrix.cols(), matrix.rows());
  for (Index i = 0; i < matrix.rows(); i += kSide) {
    for (Index j = 0; j < matrix.cols(); j += kSide) {
      const Index rows = std::min(kSide, matrix.rows() - i), columns = std::min(kSide, matrix.cols() - j);
      result.block(j, i, columns, rows) = matrix.block(i, j, rows, columns).transpose();
    }
  }
  return result;
}

Matrix centred(const ConstMatrixRef &matrix) {
  Matrix result(matrix.rows(), matrix.cols());
  for (Index j = 0; j < matrix.cols() && matrix.rows() > 0; ++j) {
    result.col(j) = matrix.col(j).array() - matrix(0, j);  // makes a constant column exactly zero
    result.col(j).array() -= result.col(j).mean();
  }
  return result;
}

}  // namespace curvekrige
