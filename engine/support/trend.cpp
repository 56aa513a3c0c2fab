#include "curvekrige/support/trend.h"

#include "curvekrige/core/require.h"

namespace curvekrige {

Vector slopeWeights(const Vector &times) {
  const Vector centred = times.array() - times.mean();
  return times.size() < 2 ? centred : Vector(centred / centred.squaredNorm());
}

Matrix linearTrends(const Matrix &values, const Vector &times) {
  requireCount(values.cols(), times.size(), "The values need a column per time");
  const Index count = times.size();
  Matrix result = Matrix::Constant(values.rows(), 2, kNoData);
  if (count < 2) return result;
  const Vector weights = slopeWeights(times), means = values.rowwise().mean();
  result.col(0) = values * weights;
  if (count < 3) return result;
  Eigen::ArrayXd squares = Eigen::ArrayXd::Zero(values.rows()), products = squares, before = squares,
                 residuals;
  const double middle = times.mean();
  for (Index t = 0; t < count; ++t) {
    residuals = values.col(t) - means - (times[t] - middle) * result.col(0);
    squares += residuals.square();
    products += residuals * before;
    before = residuals;
  }
  const Eigen::ArrayXd correlation = (squares > 0).select(products / squares, 0).max(0);
  const Eigen::ArrayXd freedom =
      (static_cast<double>(count) * (1 - correlation) / (1 + correlation) - 2).max(1);
  result.col(1) = (squares / freedom * weights.squaredNorm()).sqrt();
  return result;
}

Matrix timesAbove(const Matrix &values, const Vector &times, double threshold) {
  requireCount(values.cols(), times.size(), "The values need a column per time");
  Matrix result = Matrix::Constant(values.rows(), 2, kNoData);
  for (Index t = 0; t < times.size(); ++t) {
    const auto isAbove = values.col(t).array() > threshold;
    result.col(0) = (isAbove && result.col(0).array().isNaN()).select(times[t], result.col(0));
    result.col(1) = isAbove.select(times[t], result.col(1));
  }
  return result;
}

}  // namespace curvekrige
