#include <numbers>

#include "curvekrige/kernels/linalg.h"
#include "curvekrige/robust/segments.h"
#include "curvekrige/robust/shifteddays.h"
#include "curvekrige/robust/steps.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

/// Monthly, with the times in years. Each station has a season and a trend of its own.
Sample climate(Index stations, Index months, unsigned seed) {
  Sample data = simulate(stations, months, "0.09 Nug + 1 Exp(300)", seed).primary;
  data.times = Vector::LinSpaced(months, 0, static_cast<double>(months - 1) / 12);
  const Matrix own = normal(stations, 3, seed + 1);
  const Eigen::RowVectorXd season = (2 * std::numbers::pi * data.times.array()).sin();
  data.values = centred(data.values) + Vector(10 + own.col(0).array()) * season +
                0.02 * own.col(1) * data.times.transpose() + own.col(2).replicate(1, months);
  return data;
}

std::vector<SteppedStation> stepsIn(const Sample &data, const StepOptions &options = {.year = 1}) {
  return findSteps(pointsOf(data.xy), data.times, data.values, options, Feedback());
}

Sample dailyRain(unsigned seed) {
  Sample data = simulate(25, 400, "0.05 Nug + 0.4 Exp(60)", seed).primary;
  data.values =
      5 * (centred(data.values) + normal(1, 400, seed + 1).replicate(25, 1)).array().max(0).square();
  data.times = Vector::LinSpaced(400, 1, 400);
  return data;
}

}  // namespace

TEST(Steps, AreFoundWithTheirDatesAndSizesAndTakenOut) {
  Sample data = climate(30, 360, 1);
  const Matrix sound = data.values;
  data.values.row(4).head(100).array() -= 1.5;
  data.values.row(4).head(250).array() += 1;
  data.values.row(9).head(300).array() += 2;
  const std::vector<SteppedStation> found = stepsIn(data);
  ASSERT_EQ(found.size(), 2);
  ASSERT_EQ(found[0].steps.size(), 2);
  EXPECT_EQ(found[0].station, 4);
  EXPECT_NEAR(found[0].steps[0].time, 100, 2);
  EXPECT_NEAR(found[0].steps[1].size, -1, 0.3);
  EXPECT_EQ(found[1].steps.at(0).time, 300);
  for (const SteppedStation &station : found) adjustForSteps(station, {}, data.values);
  EXPECT_LT(rms((data.values - sound).row(9)), 0.2);
  EXPECT_EQ(data.values.rightCols(60), sound.rightCols(60));
}

TEST(Steps, AreNotSeenInSeasonsTrendsSpikesOrANetworkThatGrows) {
  size_t accused = 0;
  for (unsigned seed = 1; seed <= 50; seed += 10) {
    Sample data = climate(40, 360, seed);
    data.values += (uniform(40, 360, seed + 2).array() < 0.005).cast<double>().matrix() * 8;
    for (Index i = 0; i < 40; ++i) data.values.row(i).head(i % 4 * 70).setConstant(kNoData);
    accused += stepsIn(data).size();
  }
  EXPECT_LE(accused, 3);
}

TEST(Steps, InAmountsAreRatios) {
  Sample data = climate(20, 300, 3);
  data.values = 50 * (0.4 * centred(simulate(20, 300, "0.1 Nug + 1 Exp(300)", 4).primary.values) +
                      0.6 * normal(1, 300, 5).replicate(20, 1))
                         .array()
                         .exp();
  const double total = data.values.row(2).sum();
  data.values.row(2).head(150) *= 0.6;
  const StepOptions options{1, true};
  const std::vector<SteppedStation> found = stepsIn(data, options);
  ASSERT_EQ(found.size(), 1);
  adjustForSteps(found[0], options, data.values);
  EXPECT_NEAR(data.values.row(2).sum() / total, 1, 0.04);
}

TEST(Steps, InADailyRecordHaveTheirDay) {
  Sample data = simulate(12, 1500, "0.09 Nug + 1 Exp(300)", 1).primary;
  data.times = Vector::LinSpaced(1500, 0, 1499);
  data.values = centred(data.values) + 3 * normal(1, 1500, 2).replicate(12, 1);
  data.values.row(3).tail(1500 - 777).array() += 2;
  const std::vector<SteppedStation> found = stepsIn(data, {});
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].steps.at(0).time, 777);
}

TEST(Steps, AreNotSeenInRandomWalksUnlessTheyJump) {
  Index accused = 0;
  for (unsigned seed = 1; seed <= 60; ++seed) {
    Vector walk = normal(300, 1, seed);
    for (Index t = 1; t < 300; ++t) walk[t] += walk[t - 1];
    DifferenceSeries series{Vector::LinSpaced(300, 1, 300), walk, normal(300, 1, seed + 100)};
    accused += std::ssize(segmentsOf(series, 12).starts);
    series.values.tail(120).array() += 15;
    EXPECT_THAT(segmentsOf(series, 12).starts, testing::Contains(180));
  }
  EXPECT_LE(accused, 2);
}

TEST(Steps, NeedYearsAndSurviveOddRecords) {
  EXPECT_FALSE(canShowSteps(30, Vector::LinSpaced(700, 1, 700), {}));
  Sample data = climate(6, 120, 1);
  data.values.row(0).setConstant(kNoData);
  data.values.row(1) = data.values.row(2);
  data.xy.row(1) = data.xy.row(2);
  EXPECT_TRUE(stepsIn(data).empty());
  data.values.setConstant(3);
  EXPECT_TRUE(stepsIn(data).empty());
}

TEST(ShiftedDays, AreFoundForAPartOfTheRecordAndMovedBack) {
  for (const int lag : {-1, 1}) {
    Sample data = dailyRain(2 + lag);
    const Points places = pointsOf(data.xy);
    EXPECT_TRUE(findShiftedDays(places, data.times, data.values, Feedback()).empty());
    const Matrix sound = data.values;
    data.values.row(7).segment(100, 200) = sound.row(7).segment(100 + lag, 200);
    const std::vector<ShiftedDays> found = findShiftedDays(places, data.times, data.values, Feedback());
    ASSERT_EQ(found.size(), 1);
    EXPECT_EQ(found[0].station, 7);
    EXPECT_EQ(found[0].lag, lag);
    EXPECT_NEAR(found[0].first, 100, 8);
    EXPECT_NEAR(found[0].last, 299, 8);
    adjustForShift(found[0], data.times, data.values);
    EXPECT_EQ(data.values.row(7).segment(110, 180), sound.row(7).segment(110, 180));
    EXPECT_EQ(data.values.array().isNaN().count(), 1);
  }
}

}  // namespace curvekrige
