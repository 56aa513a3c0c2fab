#include "curvekrige/curves/splines.h"

#include <array>

namespace curvekrige {
namespace {

using Pieces = std::array<double, Splines::kHighestOrder>;

// The splines that are not zero at a share `s` of the way between two knots one unit apart.
Pieces splinePieces(double s, int order, int derivative) {
  Pieces values{derivative < order ? 1.0 : 0.0};
  for (int degree = 1; degree < order; ++degree) {
    for (int j = degree; j >= 0; --j) {
      const double left = j > 0 ? values[j - 1] : 0, right = values[j];
      values[j] = degree >= order - derivative ? left - right
                                               : ((s + degree - j) * left + (j + 1 - s) * right) / degree;
    }
  }
  return values;
}

}  // namespace

Matrix Splines::design(const ConstMatrixRef &x, int derivative) const {
  const Index intervals = size - order + 1;
  const double width = (last - first) / static_cast<double>(intervals), unit = std::pow(width, -derivative);
  Matrix result = Matrix::Zero(x.rows(), size);
  for (Index i = 0; i < x.rows(); ++i) {
    if (!std::isfinite(x(i, 0))) {
      result.row(i).setConstant(kNoData);
      continue;
    }
    const double position = (x(i, 0) - first) / width, inside = std::clamp<double>(position, 0, intervals);
    const Index interval = std::min(static_cast<Index>(inside), intervals - 1);
    const double s = inside - static_cast<double>(interval);
    const Pieces values = splinePieces(s, order, derivative);
    const Pieces slopes = position != inside && derivative == 0 ? splinePieces(s, order, 1) : Pieces{};
    for (int j = 0; j < order; ++j)
      result(i, interval + j) = unit * values[j] + (position - inside) * slopes[j];
  }
  return result;
}

Matrix differencePenalty(Index size) {
  const Eigen::Vector3d difference(1, -2, 1);
  Matrix penalty = Matrix::Zero(size, size);
  for (Index i = 0; i + 3 <= size; ++i) penalty.block<3, 3>(i, i) += difference * difference.transpose();
  return penalty;
}

}  // namespace curvekrige
