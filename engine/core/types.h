// The numeric types of the engine. A row is a station or a location; a column is a time or a coefficient.
//
// Supported: part of curvekrige.h.
#pragma once

#include <Eigen/Core>
#include <limits>
#include <vector>

#if EIGEN_MAJOR_VERSION >= 5
namespace Eigen {
using placeholders::all;  // where Eigen 3.4 has them
using placeholders::last;
}  // namespace Eigen
#endif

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
