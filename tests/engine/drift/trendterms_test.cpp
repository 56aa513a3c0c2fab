#include "curvekrige/drift/trendterms.h"

#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

TEST_F(Fitting, ATrendAcrossALineOfStationsIsDroppedOpenly) {
  const Matrix along = 100 * uniform(60, 1, 3), across = 0.3 * uniform(60, 1, 4);
  for (const double angle : {0.0, 0.6, 1.5}) {
    mData.primary.xy << std::cos(angle) * along - std::sin(angle) * across,
        std::sin(angle) * along + std::cos(angle) * across;
    mValues = 0.5 * normal(60, 12, 5) + 0.05 * along.replicate(1, 12);
    for (const Trend trend : {Trend::Linear, Trend::Quadratic, Trend::Spline}) {
      const Matrix values = predict({.method = Method::Trace, .trend = trend}).values;
      EXPECT_GT(values.minCoeff(), mValues.minCoeff() - 3) << angle;
      EXPECT_LT(values.maxCoeff(), mValues.maxCoeff() + 3) << angle;
      EXPECT_THAT(mLog.warnings, HasSubstr("trend"));
    }
  }
}

TEST(TrendTerms, AStripKeepsAllAndARingLosesOneSquare) {
  Matrix xy = uniform(60, 2, 1);
  xy.col(1) /= 5;
  EXPECT_TRUE(trendTerms(Trend::Quadratic, pointsOf(xy)).untold.empty());
  const Eigen::ArrayXd angles = 6.283 * xy.col(0);
  xy << angles.cos(), 1.001 * angles.sin();
  EXPECT_EQ(trendTerms(Trend::Quadratic, pointsOf(xy)).untold.size(), 1);
}

}  // namespace curvekrige
