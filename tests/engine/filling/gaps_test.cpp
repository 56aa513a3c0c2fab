#include "curvekrige/filling/gaps.h"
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
  EXPECT_NEAR(filled.col(30).mean(), truth.col(30).mean(), 1.5);
  EXPECT_THAT(log.warnings, testing::HasSubstr("No station has a usable value at 1"));
}

TEST(Gaps, AreFilledForTwinsAndForALoneStation) {
  Feedback silent;
  const Vector times{{1, 2, 3, 4}};
  EXPECT_NEAR(fillGaps(pointsOf(Matrix{{0, 0}}), times, Matrix{{1, kNoData, 3, 4}}, silent)(1), 2, 0.7);
  for (const Index count : {2, 8}) {
    Matrix values = times.transpose().replicate(count, 1);
    values(0, 2) = kNoData;
    EXPECT_NEAR(fillGaps(pointsOf(Matrix::Ones(count, 2)), times, values, silent)(0, 2), 3, 1e-6);
  }
}

// Well i is steady at 10 + i, and is read on its own day of each round.
TEST(Gaps, StationsThatShareNoTimeKeepTheirLevels) {
  Feedback silent;
  for (const Index rounds : {2, 12}) {
    Vector times(10 * rounds);
    Matrix values = Matrix::Constant(10, times.size(), kNoData), truth(10, times.size());
    for (Index t = 0; t < times.size(); ++t) {
      const Index round = t / 10, well = t % 10;
      times[t] = static_cast<double>(30 * round + 3 * well);
      truth.col(t) = Vector::LinSpaced(10, 10, 19).array() + times[t] / 300;
      values(well, t) = truth(well, t);
    }
    EXPECT_LT(distance(fillGaps(pointsOf(uniform(10, 2, 1)), times, values, silent), truth), 0.15);
  }
}

TEST(Gaps, FollowAnyChangeOfUnitsAndOfTheStationsOrder) {
  Feedback silent;
  const Sample data = persistent(30, 24, 3).primary;
  const Matrix gappy = (uniform(30, 24, 4).array() < 0.2).select(kNoData, data.values);
  const FilledRecord plain = fillGapsWithErrors(pointsOf(data.xy), data.times, gappy, {}, silent);
  for (const auto &[factor, shift] : {std::pair{1000.0, 0.0}, {1.8, -60}, {-1, 0}}) {
    const FilledRecord other =
        fillGapsWithErrors(pointsOf(data.xy), data.times, factor * gappy.array() + shift, {}, silent);
    EXPECT_LT(distance((other.values.array() - shift) / factor, plain.values), 1e-3);
    EXPECT_LT(distance(other.sd / std::abs(factor), plain.sd), 1e-3);
  }
  const FilledRecord reversed = fillGapsWithErrors(pointsOf(data.xy.colwise().reverse()), data.times,
                                                   gappy.colwise().reverse(), {}, silent);
  EXPECT_LT(distance(reversed.values.colwise().reverse(), plain.values), 1e-3);
  EXPECT_LT(distance(reversed.sd.colwise().reverse(), plain.sd), 1e-3);
}

TEST(Gaps, InRainKeepTheTotal) {
  Feedback silent;
  const Sample data = simulate(70, 300, "0.2 Nug + 2 Exp(30)", 3).primary;
  const Matrix rain =
                   (data.values.rowwise() - data.values.colwise().mean() + normal(1, 300, 5).replicate(70, 1))
                       .array()
                       .cwiseMax(0.7)
                       .unaryExpr([](double value) { return std::pow(value - 0.7, 2); }),
               gappy = (uniform(70, 300, 4).array() < 0.5).select(kNoData, rain);
  EXPECT_NEAR(fillGaps(pointsOf(data.xy), data.times, gappy, silent).sum() / rain.sum(), 1, 0.03);
}

TEST(Gaps, InRainAreNeverNegative) {
  Feedback silent;
  const Sample data = simulate(30, 60, "0.2 Nug + 2 Exp(30)", 3).primary;
  const Matrix rain = (data.values.array() - 21).max(0).square(),
               gappy = (uniform(30, 60, 4).array() < 0.2).select(kNoData, rain);
  EXPECT_EQ(fillGaps(pointsOf(data.xy), data.times, gappy, silent).minCoeff(), 0);
}

TEST(Gaps, AreBridgedRowByRow) {
  const Matrix values{{kNoData, 2, kNoData, 8}, {kNoData, kNoData, kNoData, kNoData}};
  const Matrix bridged = bridgeGaps(values, Vector{{0, 1, 2, 4}}, Vector{{0, 2, 3}});
  EXPECT_LT(distance(bridged.topRows(1), Matrix{{2, 4, 6}}), 1e-12);
  EXPECT_TRUE(bridged.row(1).array().isNaN().all());
}

// One half of the stations replaces the other on a day when the weather jumps.
TEST(Gaps, AChangeOfStationsIsNotTakenForAChangeOfWeather) {
  Feedback silent;
  Sample data = persistent(60, 120, 1).primary;
  data.values.rowwise() += Eigen::RowVectorXd(2 * normal(1, 120, 2));
  data.values.rightCols(60).array() += 5;
  for (const bool isMixed : {true, false}) {
    Matrix gappy = data.values;
    for (Index i = 0; i < 60; ++i)
      gappy.row(i).segment((isMixed ? i % 2 == 0 : data.xy(i, 0) < 50) ? 0 : 60, 60).setConstant(kNoData);
    const FilledRecord record = fillGapsWithErrors(pointsOf(data.xy), data.times, gappy, {}, silent);
    const Matrix errors = gappy.array().isNaN().select(record.values - data.values, kNoData);
    EXPECT_LT(rms(errors), isMixed ? 1.2 : 3);
    EXPECT_LT(rms(errors.cwiseQuotient(record.sd)), 1.5);
  }
}

TEST(Gaps, AreFilledWhereManyStationsShareTheirPlaces) {
  Feedback silent;
  Sample data = persistent(40, 12, 1).primary;
  data.xy.bottomRows(20) = data.xy.topRows(20);
  data.values(0, 3) = kNoData;
  EXPECT_TRUE(fillGaps(pointsOf(data.xy), data.times, data.values, silent).allFinite());
}

}  // namespace curvekrige
