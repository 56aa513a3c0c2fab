#include "curvekrige/support/trend.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(LinearTrends, AreThoseOfLeastSquares) {
  const Matrix trends = linearTrends(Matrix{{1, 4, 2, 5}}, Eigen::Vector4d(0, 1, 2, 3));
  EXPECT_NEAR(trends(0), 1, 1e-12);
  EXPECT_NEAR(trends(1), std::sqrt(5.0 / 2 / 5), 1e-12);
}

TEST(LinearTrends, AllowForResidualsThatPersist) {
  Matrix noise = normal(2000, 200, 1);
  for (Index t = 1; t < noise.cols(); ++t) noise.col(t) = 0.7 * noise.col(t - 1) + 0.714 * noise.col(t);
  const Matrix trends = linearTrends(noise, Vector::LinSpaced(200, 1, 200));
  EXPECT_NEAR(rms(trends.col(0)) / rms(trends.col(1)), 1, 0.1);
}

TEST(TimesAbove, AreTheFirstAndTheLast) {
  EXPECT_EQ(distance(timesAbove(Matrix{{0, 3, 0, 3}, {1, 1, 1, 1}}, Eigen::Vector4d(5, 6, 7, 9), 1),
                     Matrix{{6, 9}, {kNoData, kNoData}}),
            0);
}

}  // namespace curvekrige
