#include "curvekrige/filling/owngaps.h"

#include <Eigen/Cholesky>
#include <utility>

namespace curvekrige {
namespace {

std::vector<int> gapPositions(const ConstMatrixRef &observed) {
  std::vector<int> positions(observed.size());
  Index count = 0;
  for (Index t = 0; t < observed.rows(); ++t) {
    for (Index i = 0; i < observed.cols(); ++i) {
      positions[count] = static_cast<int>(kLanes * t + i);
      count += static_cast<Index>(std::isnan(observed(t, i)));
    }
  }
  return {positions.begin(), positions.begin() + count};
}

}  // namespace

OwnGaps::OwnGaps(const SpaceTimeModel &model, const Vector &decays, const ConstMatrixRef &observed)
    : mModel(model), mDecays(decays), mPositions(gapPositions(observed)) {
  const Index shapes = model.shapes.cols(), times = decays.size();
  const double precision = 1 / model.departures.noise;
  const Bridges own = bridges();
  mRoots.fill(Matrix::Identity(shapes, shapes));
  Lanes rest(kLanes, times);
  for (Index k = 0; k < shapes; ++k) {
    for (Index t = 0; t < times; ++t) rest.col(t).setConstant(model.shapes(t, k));
    for (const int at : mPositions) rest(at) = 0;
    own.apply(rest);
    for (Index t = 0; t < times; ++t) rest.col(t) = model.shapes(t, k) - precision * rest.col(t).array();
    for (const int at : mPositions) rest(at) = 0;
    const Lanes products = precision * sumsAlong(refOf(rest), model.shapes);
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

Bridges OwnGaps::bridges() const {
  Lanes precisions = Lanes::Constant(kLanes, mDecays.size(), 1 / mModel.departures.noise);
  for (const int at : mPositions) precisions(at) = 0;
  return {mDecays, mModel.departures.variance, std::move(precisions)};
}

Vector OwnGaps::unexplained(const Bridges &bridges, const Lanes &coefficients, Lanes &work) const {
  Vector result(mPositions.size());
  if (mPositions.empty()) return result;
  setToCurves(refOf(work), coefficients, mModel.shapes);
  for (Index k = 0; k < result.size(); ++k) result[k] = std::exchange(work(mPositions[k]), 0);
  bridges.apply(work);
  const double precision = 1 / mModel.departures.noise;
  for (Index k = 0; k < result.size(); ++k) result[k] -= precision * work(mPositions[k]);
  return result;
}

void OwnGaps::applyCovariance(const double *vector, const double *spatial, double *result) const {
  const Index gaps = std::ssize(mPositions), shapes = mModel.shapes.cols();
  const double noise = mModel.departures.noise;
  Lanes series = Lanes::Zero(kLanes, mModel.times.size());
  for (Index k = 0; k < gaps; ++k) series(mPositions[k]) = vector[k];
  const Bridges own = bridges();
  own.apply(series);
  for (Index k = 0; k < gaps; ++k)
    result[k] = std::exchange(series(mPositions[k]), -noise * vector[k]) + noise * vector[k];

  Lanes coefficients =
      Lanes::Map(vector + gaps, kLanes, shapes) - sumsAlong(refOf(series), mModel.shapes) / noise;
  Vector turned(shapes);
  for (int i = 0; i < kLanes; ++i) {
    turned = mRoots[i].transpose().lazyProduct(coefficients.row(i).transpose());
    coefficients.row(i) = mRoots[i].lazyProduct(turned);
  }
  const Vector ofShapes = unexplained(own, coefficients, series);
  for (Index k = 0; k < gaps; ++k) result[k] = (result[k] + ofShapes[k]) * spatial[mPositions[k] % kLanes];
  Matrix::Map(result + gaps, kLanes, shapes) = Vector::Map(spatial, kLanes).asDiagonal() * coefficients;
}

Vector OwnGaps::variances() const {
  const Bridges own = bridges();
  Lanes work = own.variances(), coefficients(kLanes, mModel.shapes.cols());
  Vector result(mPositions.size());
  for (Index k = 0; k < result.size(); ++k) result[k] = work(mPositions[k]) + mModel.departures.noise;
  for (Index k = 0; k < coefficients.cols(); ++k) {
    for (int i = 0; i < kLanes; ++i) coefficients.row(i) = mRoots[i].col(k);
    result += unexplained(own, coefficients, work).cwiseAbs2();
  }
  return result;
}

}  // namespace curvekrige
