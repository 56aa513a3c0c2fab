#include "tests/engine/support/fitting.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {

using namespace support;

TEST(Distribution, IsNormalWithoutACalibration) {
  const Model model;
  const Distribution normal(model, Matrix{{10, 10, kNoData}}, Matrix{{2, 0, 1}});
  EXPECT_LT(distance(normal.quantile(0.975), Matrix{{13.919928, 10, kNoData}}), 1e-6);
  EXPECT_LT(distance(normal.probabilityAbove(12), Matrix{{0.158655, 0, kNoData}}), 1e-6);
  EXPECT_LT(distance(normal.probabilityAbove(10), Matrix{{0.5, 0, kNoData}}), 1e-6);
  EXPECT_LT(distance(normal.confidenceHolding(Matrix{{8, 10, 1}}), Matrix{{0.682689, 0, kNoData}}), 1e-6);
  expectRefusal("QUANTILES", [&] { normal.quantile(1); });
  expectRefusal("variance", [&] { Distribution(model, Matrix{{1}}, {}).sd(); });
}

TEST(Distribution, KeepsWithinTheBounds) {
  Model model;
  model.transform = {.minimum = 0, .maximum = 5};
  const Distribution bounded(model, Matrix{{-1}}, Matrix{{1}});
  EXPECT_EQ(bounded.probabilityAbove(-0.5)(0), 1);
  EXPECT_NEAR(bounded.probabilityAbove(0)(0), 0.158655, 1e-6);
  EXPECT_EQ(bounded.probabilityAbove(5)(0), 0);
  EXPECT_EQ(bounded.quantile(0.3)(0), 0);
}

TEST_F(Fitting, ProbabilitiesInvertQuantilesUnderEveryTransform) {
  for (const Transform::Kind kind : {Transform::Kind::None, Transform::Kind::Log, Transform::Kind::Sqrt}) {
    const Predictor predictor(fit(mData, {.transform = {kind}}).model, Vector{{4}});
    const Distribution predicted = predictor.distribution(mTargets.topRows(1), {}, {.interval = true});
    for (const double level : {0.0001, 0.02, 0.3, 0.5, 0.77, 0.95}) {
      EXPECT_NEAR(predicted.probabilityAbove(predicted.quantile(level)(0))(0), 1 - level, 0.002);
      EXPECT_NEAR(predicted.confidenceHolding(predicted.quantile(level))(0), std::abs(2 * level - 1), 0.004);
    }
  }
}

}  // namespace curvekrige
