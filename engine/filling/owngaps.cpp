#include "curvekrige/filling/owngaps.h"

#include <Eigen/Cholesky>

#include "curvekrige/kernels/product.h"

namespace curvekrige {
namespace {

std::vector<int> gapPositions(const ConstMatrixRef &observed) {
  std::vector<int> positions;
  for (Index t = 0; t < observed.rows(); ++t)
    for (Index i = 0; i < observed.cols(); ++i)
      if (std::isnan(observed(t, i))) positions.push_back(static_cast<int>(kLanes * t + i));
  return positions;
}

Lanes precisionsOf(const SpaceTimeModel &model, const std::vector<int> &gaps) {
  Lanes precisions = Lanes::Constant(kLanes, model.times.size(), 1 / model.departures.noise);
  for (const int at : gaps) precisions(at) = 0;
  return precisions;
}

}  // namespace

OwnGaps::OwnGaps(const SpaceTimeModel &model, const Vector &decays, const ConstMatrixRef &observed)
    : mModel(model),
      mPositions(gapPositions(observed)),
      mBridges(decays, model.departures.variance, precisionsOf(model, mPositions)) {
  const Index shapes = model.shapes.cols();
  mRoots.fill(Matrix::Identity(shapes, shapes));
  for (Index k = 0; k < shapes; ++k) {
    Lanes rest = model.shapes.col(k).transpose().replicate<kLanes, 1>();
    rest -= kriged(rest);
    for (const int at : mPositions) rest(at) = 0;
    const Matrix products = product(rest, model.shapes) / model.departures.noise;
    for (int i = 0; i < kLanes; ++i) mRoots[i].col(k) += products.row(i).transpose();
  }
  for (Matrix &root : mRoots) {
    // A level may be known a billion times better than its prior, and rounding must not undo the I.
    root.diagonal() = root.diagonal().cwiseMax(1) * (1 + 1e-9);
    const Eigen::LLT<Matrix> factor(root);
    root = factor.info() == Eigen::Success ? Matrix(factor.matrixU().solve(Matrix::Identity(shapes, shapes)))
                                           : Matrix(root.diagonal().array().rsqrt().matrix().asDiagonal());
  }
}

Lanes OwnGaps::kriged(Lanes series) const {
  for (const int at : mPositions) series(at) = 0;
  mBridges.apply(series);
  series *= 1 / mModel.departures.noise;
  return series;
}

Lanes OwnGaps::unexplained(const Matrix &coefficients) const {
  Lanes curves(kLanes, mModel.times.size());
  multiply(coefficients, mModel.shapes, curves, {.transposeRight = true});
  curves -= kriged(curves);
  return curves;
}

void OwnGaps::applyCovariance(const double *vector, const double *spatial, double *result) const {
  const Index gaps = std::ssize(mPositions), shapes = mModel.shapes.cols();
  const double noise = mModel.departures.noise;
  Lanes series = Lanes::Zero(kLanes, mModel.times.size());
  for (Index k = 0; k < gaps; ++k) series(mPositions[k]) = vector[k];
  mBridges.apply(series);
  for (Index k = 0; k < gaps; ++k)
    result[k] = std::exchange(series(mPositions[k]), -noise * vector[k]) + noise * vector[k];

  Matrix coefficients = Matrix::Map(vector + gaps, kLanes, shapes) - product(series, mModel.shapes) / noise;
  Vector turned(shapes);
  for (int i = 0; i < kLanes; ++i) {
    turned = mRoots[i].transpose().lazyProduct(coefficients.row(i).transpose());
    coefficients.row(i) = mRoots[i].lazyProduct(turned);
  }
  if (gaps > 0) series = unexplained(coefficients);
  for (Index k = 0; k < gaps; ++k)
    result[k] = (result[k] + series(mPositions[k])) * spatial[mPositions[k] % kLanes];
  Matrix::Map(result + gaps, kLanes, shapes) = Vector::Map(spatial, kLanes).asDiagonal() * coefficients;
}

Lanes OwnGaps::variances() const {
  Lanes result = mBridges.variances().array() + mModel.departures.noise;
  Matrix coefficients(kLanes, mModel.shapes.cols());
  for (Index k = 0; k < coefficients.cols(); ++k) {
    for (int i = 0; i < kLanes; ++i) coefficients.row(i) = mRoots[i].col(k);
    result += unexplained(coefficients).cwiseAbs2();
  }
  return result;
}

}  // namespace curvekrige
