// The numeric types of the engine. A row is a station or a location; a column is a time or a coefficient.
#pragma once

#include <Eigen/Core>
#include <limits>
#include <vector>

namespace curvekrige {

using Index = Eigen::Index;
using Indices = std::vector<Index>;
using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using MatrixRef = Eigen::Ref<Matrix>;
using ConstMatrixRef = Eigen::Ref<const Matrix>;

/// Locations in the Euclidean space where distances are measured (see Space), a row each.
using Points = Eigen::Matrix<double, Eigen::Dynamic, 3>;

/// A gap in data, or a location with no prediction.
inline constexpr double kNoData = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

}  // namespace curvekrige
