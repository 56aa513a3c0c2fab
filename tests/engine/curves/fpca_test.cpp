#include "curvekrige/curves/fpca.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Components, RecoverTwoPlantedShapes) {
  const Vector times = Vector::LinSpaced(50, 0, 1);
  Matrix shapes(2, 50);
  shapes << Eigen::RowVectorXd::Ones(50), std::sqrt(3.0) * (2 * times.transpose().array() - 1);
  Matrix scores = centred(normal(60, 2, 4)), none(0, 2);
  orthonormalise(scores, none);
  scores = scores * std::sqrt(59.0) * Eigen::Vector2d(3, 1).asDiagonal();
  const Curves curves{Basis::linear(times), product(scores, shapes).array() + 7};
  const Components components = principalComponents(curves, {5});
  EXPECT_LT(distance(components.eigenvalues, Eigen::Vector2d(9, 1)), 1e-8);
  EXPECT_LT(distance(components.scores.cwiseAbs(), scores.cwiseAbs()), 1e-7);
  EXPECT_EQ(principalComponents(curves, {.share = 0.85}).size(), 1);
}

}  // namespace curvekrige
