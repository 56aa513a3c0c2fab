#include "curvekrige/curves/gaps.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

TEST(Gaps, AStationThatOpenedLateKeepsItsOwnLevel) {
  const Sample data = simulate(50, 40, "0.01 Nug + 2 Mat(30, kappa=1.5)", 5).primary;
  Matrix truth = data.values.colwise() + 3 * Vector(normal(50, 1, 6)), gappy = truth;
  gappy.topLeftCorner(5, 20).setConstant(kNoData);
  gappy.col(30).setConstant(kNoData);
  Log log;
  const Matrix filled = fillGaps(pointsOf(data.xy), data.times, gappy, log);
  EXPECT_LT(rms((filled - truth).topLeftCorner(5, 20)), 0.6);
  EXPECT_EQ(distance(gappy.array().isNaN().select(kNoData, filled), gappy), 0);
  EXPECT_LT(distance(filled.col(30), (filled.col(29) + filled.col(31)) / 2), 1e-12);
  EXPECT_THAT(log.warnings, testing::HasSubstr("No station has a value at 1"));
}

TEST(Gaps, AreFilledForTwinsAndForALoneStation) {
  Feedback silent;
  const Vector times{{1, 2, 3, 4}};
  EXPECT_EQ(fillGaps(pointsOf(Matrix{{0, 0}}), times, Matrix{{1, kNoData, 3, 4}}, silent)(1), 2);
  for (const Index count : {2, 8}) {
    Matrix values = times.transpose().replicate(count, 1);
    values(0, 2) = kNoData;
    EXPECT_NEAR(fillGaps(pointsOf(Matrix::Ones(count, 2)), times, values, silent)(0, 2), 3, 1e-6);
  }
}

TEST(Gaps, AreBridgedRowByRow) {
  const Matrix values{{kNoData, 2, kNoData, 8}, {kNoData, kNoData, kNoData, kNoData}};
  const Matrix bridged = bridgeGaps(values, Vector{{0, 1, 2, 4}}, Vector{{0, 2, 3}});
  EXPECT_LT(distance(bridged.topRows(1), Matrix{{2, 4, 6}}), 1e-12);
  EXPECT_TRUE(bridged.row(1).array().isNaN().all());
}

}  // namespace curvekrige
