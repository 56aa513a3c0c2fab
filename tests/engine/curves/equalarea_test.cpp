#include "curvekrige/curves/equalarea.h"

#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(EqualAreaSpline, KeepsEachHorizonsMeanWithGapsAndWithoutGoingNegative) {
  for (unsigned seed = 1; seed <= 30; ++seed) {
    const Matrix draws = uniform(6, 3, seed);
    std::vector<Horizon> horizons;
    for (double depth = 0; const auto &draw : draws.rowwise()) {
      const double top = depth + (draw[0] < 0.3 ? 5 : 0);
      horizons.push_back({top, depth = top + 2 + 30 * draw[1], 50 * std::pow(draw[2], 4)});
    }
    const bool isNeverNegative = seed % 2 == 0;
    const EqualAreaSpline spline(horizons, isNeverNegative);
    for (const Horizon &horizon : horizons) {
      const Vector values = Vector::LinSpaced(1000, 0.0005, 0.9995).unaryExpr([&](double share) {
        return spline(std::lerp(horizon.top, horizon.bottom, share));
      });
      EXPECT_NEAR(values.mean(), horizon.mean, 2e-3);
      EXPECT_TRUE(!isNeverNegative || values.minCoeff() >= 0);
    }
    EXPECT_TRUE(std::isnan(spline(horizons.back().bottom + 1)));
  }
}

TEST(EqualAreaSpline, JoinsItsHorizonsSmoothly) {
  const EqualAreaSpline spline({{0, 10, 20}, {10, 30, 9}, {30, 60, 4}}, false);
  for (const double edge : {10, 30})
    EXPECT_NEAR(spline(edge + 1e-4) - spline(edge), spline(edge) - spline(edge - 1e-4), 1e-8);
}

TEST(EqualAreaSpline, RefusesHorizonsThatOverlap) {
  EXPECT_THAT(refusalOf([] {
                EqualAreaSpline({{0, 10, 1}, {5, 20, 1}}, false);
              }),
              testing::HasSubstr("follow each other"));
}

}  // namespace curvekrige
