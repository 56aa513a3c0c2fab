#include "curvekrige/curves/summary.h"

#include "curvekrige/core/require.h"
#include "curvekrige/curves/basis.h"

namespace curvekrige {

Matrix summariseCurves(const Matrix &values, const Vector &times, std::optional<double> threshold) {
  requireCount(values.cols(), times.size(), "The values need a column per time");
  Vector spans = quadratureWeights(times);
  if (times.size() > 1) {
    spans[0] *= 2;
    spans[times.size() - 1] *= 2;
  }
  Matrix result = Matrix::Zero(values.rows(), 6);
  result.col(1).setConstant(kInfinity);
  result.col(2).setConstant(-kInfinity);
  const double total = spans.sum();
  for (Index t = 0; t < times.size(); ++t) {
    const auto slice = values.col(t).array();
    result.col(0).array() += spans[t] / total * slice;
    result.col(3) = (slice < result.col(1).array()).select(times[t], result.col(3));
    result.col(4) = (slice > result.col(2).array()).select(times[t], result.col(4));
    result.col(1) = result.col(1).cwiseMin(values.col(t));
    result.col(2) = result.col(2).cwiseMax(values.col(t));
    if (threshold) result.col(5).array() += spans[t] * (slice > *threshold).cast<double>();
  }
  for (Index i = 0; i < result.rows(); ++i)
    if (std::isnan(result(i, 0))) result.row(i).setConstant(kNoData);
  return result.leftCols(threshold ? 6 : 5);
}

}  // namespace curvekrige
