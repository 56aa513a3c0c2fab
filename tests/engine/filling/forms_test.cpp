// The richer forms are taken where the record has them, and their intervals hold.
#include <numbers>

#include "curvekrige/core/parallel.h"
#include "curvekrige/core/statistics.h"
#include "curvekrige/filling/filler.h"
#include "curvekrige/filling/intervals.h"
#include "curvekrige/filling/withholding.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

GapFiller fillerOf(const Sample &data, const Matrix &gappy) {
  return {pointsOf(data.xy), data.times, gappy, {}, {}, boundsOf(gappy), Feedback(), usualBudget()};
}

Matrix scattered(const Matrix &values, unsigned seed) {
  return (uniform(values.rows(), values.cols(), seed).array() < 0.2).select(kNoData, values);
}

double errorInGaps(const Matrix &filled, const Matrix &gappy, const Matrix &truth) {
  return rms(gappy.array().isNaN().select(filled - truth, kNoData));
}

}  // namespace

// Weather crosses the network in six steps, so no two of its strips share anything at one time.
TEST(FillForms, LearnWhichStationsLead) {
  Sample data = simulate(18, 800, "0.01 Nug", 1).primary;
  const Matrix weather = normal(1, 806, 2);
  for (Index i = 0; i < 18; ++i) data.values.row(i) += weather.middleCols(i % 6, 800);
  const Matrix gappy = scattered(data.values, 3);
  const GapFiller filler = fillerOf(data, gappy);
  EXPECT_TRUE(filler.form().lags);
  EXPECT_LT(errorInGaps(filler.filled(), gappy, data.values), 0.45);
}

TEST(FillForms, CarryADailyCycleThroughTwoSilentDays) {
  Sample data = simulate(12, 720, "0.05 Nug + 0.1 Exp(30)", 1).primary;
  data.values += (4 + uniform(12, 1, 2).array()).matrix() *
                 (data.times.array() * 2 * std::numbers::pi / 24).sin().matrix().transpose();
  Matrix gappy = data.values;
  gappy.middleCols(300, 48).setConstant(kNoData);
  const GapFiller filler = fillerOf(data, gappy);
  EXPECT_TRUE(filler.form().cycles);
  EXPECT_LT(errorInGaps(filler.filled(), gappy, data.values), 0.6);
}

TEST(FillForms, ASilentHourLiesBetweenItsNeighbours) {
  Sample data = simulate(20, 300, "1 Nug + 9 Exp(30)", 1).primary;
  const Matrix steps = 4 * normal(1, 300, 2);
  for (Index t = 0; t < 300; ++t) data.values.col(t).array() += 3 * steps.leftCols(t + 1).sum();
  Index peak = 0;
  data.values.colwise().mean().segment(1, 298).maxCoeff(&peak);
  data.values.col(++peak).setConstant(kNoData);
  const Eigen::RowVectorXd means = fillerOf(data, data.values).filled().colwise().mean();
  EXPECT_NEAR(means[peak], (means[peak - 1] + means[peak + 1]) / 2, 4);
}

TEST(FillForms, KeepTheTotalsOfWetGaugesThatOpenLate) {
  Sample data = simulate(40, 800, "0.05 Nug + 1 Exp(40)", 1).primary;
  const Eigen::ArrayXd heights = data.xy.col(0) / 100;
  // Both halves have the same weather, so chance makes neither wetter.
  const Eigen::ArrayXXd scores =
      (centred(data.values).leftCols(400) + normal(1, 400, 2).replicate(40, 1)).replicate(1, 2);
  const Matrix truth = ((scores.colwise() + 0.4 * heights - 0.6).max(0).pow(1.7)).colwise() * (1 + heights);
  Matrix gappy = truth;
  for (Index i = 0; i < 40; ++i)
    if (heights[i] > 0.4) gappy.row(i).head(400).setConstant(kNoData);
  const GapFiller filler = fillerOf(data, gappy);
  EXPECT_TRUE(filler.form().ratios);
  const auto isGap = gappy.array().isNaN();
  EXPECT_NEAR(isGap.select(filler.filled(), 0).sum() / isGap.select(truth, 0).sum(), 1, 0.04);
  EXPECT_LT(distance(fillerOf(data, 25.4 * gappy).filled(), 25.4 * filler.filled()), 1e-4);
}

TEST(FillIntervals, AreSkewedBoundedAndHoldAtLowAndHighValues) {
  const Sample data = simulate(40, 400, "0.03 Nug + 0.2 Exp(30)", 1).primary;
  const Matrix truth = (centred(data.values) + 0.8 * normal(1, 400, 2).replicate(40, 1)).array().exp(),
               gappy = scattered(truth, 3);
  Feedback silent;
  const RecordWithIntervals record = fillGapsWithIntervals(pointsOf(data.xy), data.times, gappy, {}, silent);
  Eigen::Array3d inside = Eigen::Array3d::Zero(), counts = inside;
  double above = 0, below = 0;
  for (Index k = 0; k < truth.size(); ++k) {
    if (!std::isnan(gappy(k))) continue;
    const double value = record.values(k), lower = record.intervals.quantile(0.05, value, record.sd(k)),
                 upper = record.intervals.quantile(0.95, value, record.sd(k));
    ASSERT_GT(lower, 0);
    const Index kind = value < 0.5 ? 0 : value < 2.5 ? 1 : 2;
    inside[kind] += lower <= truth(k) && truth(k) <= upper ? 1 : 0;
    ++counts[kind];
    above += upper - value;
    below += value - lower;
  }
  EXPECT_LT((inside / counts - 0.9).abs().maxCoeff(), 0.04);
  EXPECT_GT(above, 1.1 * below);
}

TEST(FillForms, DependOnNeitherThreadsNorTheOrderOfTwins) {
  Sample data = persistent(70, 700, 1).primary;
  data.xy.bottomRows(5) = data.xy.topRows(5);
  const Matrix gappy = scattered(data.values.array().exp().sqrt(), 2), usual = fillerOf(data, gappy).filled();
  const Indices order = shuffledIndices(70, 3);
  const ThreadLimit one(1);
  EXPECT_LT(distance(fillerOf(data.rows(order), gappy(order, Eigen::all)).filled(), usual(order, Eigen::all)),
            1e-9);
}

TEST(Withholding, TakesAFairShareAndLeavesEachStationSome) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    Matrix observed = (uniform(60, 15, seed).array() < 0.045 * seed).select(kNoData, Matrix::Ones(60, 15));
    observed.row(0).setOnes();
    const Matrix kept = withhold(observed, seed);
    const Eigen::ArrayXd before = (!observed.array().isNaN()).cast<double>().colwise().sum(),
                         after = (!kept.array().isNaN()).cast<double>().colwise().sum();
    EXPECT_TRUE((3 * after >= before).all());
    EXPECT_FALSE((observed.array().isNaN() && !kept.array().isNaN()).any());
    EXPECT_NEAR(after.sum() / before.sum(), 0.8, 0.09);
  }
}

}  // namespace curvekrige
