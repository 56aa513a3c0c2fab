#include "curvekrige/variogram/empirical.h"

#include "tests/engine/support/fields.h"
#include "tests/engine/support/refusal.h"

namespace curvekrige {
namespace {

using namespace support;

TEST(Empirical, BinsAreMeansOfAllPairs) {
  const Sample data = simulate(45, 3, "2 Exp(30)", 1).primary;
  Vector sums = Vector::Zero(5), pairs = sums;
  for (Index i = 0; i < 45; ++i) {
    for (Index j = 0; j < i; ++j) {
      const auto bin = static_cast<Index>((data.xy.row(i) - data.xy.row(j)).norm() / 10);
      if (bin >= 5) continue;
      sums[bin] += (data.values.row(i) - data.values.row(j)).squaredNorm() / 2;
      ++pairs[bin];
    }
  }
  Feedback silent;
  const auto lags = [&](const EmpiricalOptions &options) {
    return empiricalVariogram(pointsOf(data.xy), data.values, options, silent).lags;
  };
  ASSERT_EQ(lags({5, 50}).size(), 5);
  for (const Lag &lag : lags({5, 50})) {
    EXPECT_EQ(lag.pairs, pairs[lag.bin - 1]);
    EXPECT_NEAR(lag.gamma, sums[lag.bin - 1] / pairs[lag.bin - 1], 1e-10);
  }
  EXPECT_EQ(lags({0, 50}).size(), pairs.sum());
}

TEST(Empirical, TheRobustEstimatorResistsAnOddStation) {
  Sample data = simulate(80, 20, "1 Nug", 2).primary;
  data.values.row(0).array() += 20;
  Feedback silent;
  const auto gamma = [&](bool robust) {
    return empiricalVariogram(pointsOf(data.xy), data.values, {1, 200, robust}, silent).lags[0].gamma / 20;
  };
  EXPECT_GT(gamma(false), 5);
  EXPECT_NEAR(gamma(true), 1, 0.5);
}

TEST(Empirical, RefusesCurvesOfTheWrongShape) {
  Feedback silent;
  const Points stations = pointsOf(uniform(9, 2, 1));
  const Matrix curves = normal(9, 3, 2), fewer = curves.topRows(8), narrow = curves.leftCols(2);
  expectRefusal("a row per station: expected 9, got 8.",
                [&] { empiricalVariogram(stations, fewer, {}, silent); });
  expectRefusal("other curves need a row", [&] { empiricalVariogram(stations, curves, {}, silent, &fewer); });
  expectRefusal("as many coordinates", [&] { empiricalVariogram(stations, curves, {}, silent, &narrow); });
  expectRefusal("directions", [&] { empiricalVariogram(stations, curves, {.directions = 0}, silent); });
  expectRefusal("bins", [&] { empiricalVariogram(stations, curves, {.bins = -1}, silent); });
}

}  // namespace
}  // namespace curvekrige
