#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/laws/censored.h"
#include "curvekrige/simulation/simulator.h"
#include "tests/engine/support/refusal.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;
using testing::AllOf;
using testing::Gt;
using testing::HasSubstr;
using testing::Lt;

namespace {

// A censored field with wet and dry days, and places that are wetter all the time. The first day is dry.
Observations showers(Index stations, Index days, unsigned seed) {
  Observations data = simulate(stations, days + 1, "0.1 Nug + 1 Exp(25)", seed);
  Matrix field = centred(data.primary.values);
  field = (field.leftCols(days).colwise() + 0.3 * field.col(days)).rowwise() +
          Eigen::RowVectorXd(normal(1, days, seed + 1)).eval();
  data.primary.values = (40 * (field.array() - 0.5).max(0).square()).round() / 10;
  data.primary.values.col(0).setZero();
  data.primary.times.conservativeResize(days);
  return data;
}

class Rain : public testing::Test {
protected:
  Distribution predict(FitOptions options = {}) {
    options.method = Method::Trace;
    mFit = fitModel(mData, options, mLog);
    return Predictor(mFit.model, mData.primary.times)
        .distribution(mPlaces.primary.xy, mPlaces.covariates, {.deviation = true});
  }
  /// The gauges may be wetter than the places by chance. Linear kriging, which is unbiased, shows how much.
  double linearTotalOf(const Observations &gauges) const {
    const Fit linear = fit(gauges, {.method = Method::Trace, .distribution = DistributionKind::Normal});
    return Predictor(linear.model, mData.primary.times).predict(mPlaces.primary.xy).values.sum();
  }
  void expectHonest(const Distribution &predicted) const { expectHonest(predicted, partOf(mAll, 0, 70)); }
  void expectHonest(const Distribution &predicted, const Observations &gauges) const {
    const Eigen::ArrayXXd truth = mPlaces.primary.values, means = predicted.values();
    EXPECT_EQ(means.minCoeff(), 0);
    EXPECT_EQ(predicted.lower(0.9).minCoeff(), 0);
    EXPECT_EQ(predicted.upper(0.999).col(0).maxCoeff() + means.col(0).maxCoeff(), 0);
    const double luck = linearTotalOf(gauges) / truth.sum();
    EXPECT_NEAR(means.sum() / truth.sum(), luck, 0.04);
    for (const double amount : {0.0, truth.maxCoeff() / 10})
      EXPECT_NEAR(predicted.probabilityAbove(amount).sum() / static_cast<double>((truth > amount).count()),
                  luck, 0.1);
    const auto wettest = means > quantile({means.data(), means.data() + means.size()}, 0.9);
    const auto inside = predicted.lower(0.9).array() <= truth && truth <= predicted.upper(0.9).array();
    EXPECT_THAT(static_cast<double>((wettest && inside).count()) / static_cast<double>(wettest.count()),
                AllOf(Gt(0.85), Lt(0.95)));
  }

  Observations mAll = showers(170, 150, 1), mData = partOf(mAll, 0, 70), mPlaces = partOf(mAll, 70, 100);
  Log mLog;
  Fit mFit;
};

}  // namespace

TEST(Censored, MomentsEqualASum) {
  std::array<double, 5> sums{};
  for (int step = 0; step < 100000; ++step) {
    const double y = 0.2 + (step + 0.5) * 1e-4;
    for (int k = 0; k < 5; ++k) sums[k] += std::pow(y, k) * normalDensity((y - 0.4) / 0.7) / 0.7 * 1e-4;
  }
  EXPECT_THAT(momentsAbove(0.2, 0.4, 0.7), testing::Pointwise(testing::DoubleNear(1e-7), sums));
}

TEST_F(Rain, IsRecognisedAndHonest) {
  expectHonest(predict());
  EXPECT_THAT(mLog.infos, HasSubstr("mapped as rain"));
}

TEST_F(Rain, IsHonestInNeighbourhoodsAndHalfEmpty) {
  // One half of the values is 4% wetter than the whole, and the other as much drier.
  const Observations whole = mData;
  const double complete = predict({.neighbours = 16}).values().sum();
  double total = 0;
  for (const double side : {1, -1}) {
    mData.primary.values =
        (side * (uniform(70, 150, 3).array() - 0.5) < 0).select(kNoData, whole.primary.values);
    const Distribution predicted = predict({.neighbours = 16});
    expectHonest(predicted, mData);
    total += predicted.values().sum() / 2;
  }
  EXPECT_NEAR(total / complete, 1, 0.02);
}

TEST_F(Rain, IsTheSameInInches) {
  const Matrix millimetres = predict().values();
  mData.primary.values /= 25.4;
  EXPECT_LT(distance(25.4 * predict().values(), millimetres), 0.02);
}

TEST_F(Rain, GainsFromRadar) {
  const double alone = rms(predict().values() - mPlaces.primary.values);
  const Matrix radar = mAll.primary.values.array() * (0.3 * normal(170, 150, 7)).array().exp();
  mData.covariates.varying = {radar.topRows(70)};
  mData.varyingNames = {"radar"};
  mPlaces.covariates.varying = {radar.bottomRows(100)};
  const Distribution predicted = predict();
  EXPECT_LT(rms(predicted.values() - mPlaces.primary.values), 0.7 * alone);
  EXPECT_LT(rms(predicted.probabilityAbove(0) - (mPlaces.primary.values.array() > 0).cast<double>().matrix()),
            0.15);
}

TEST_F(Rain, AGaugeKeepsItsRecordAndTheMapHasNoSteps) {
  predict();
  const Predictor predictor(mFit.model, mData.primary.times);
  EXPECT_LT(distance(predictor.predict(mData.primary.xy).values, mData.primary.values), 1e-12);
  Matrix line(3000, 2);
  line << Vector::LinSpaced(3000, 0, 100), Vector::LinSpaced(3000, 30, 70);
  const Matrix values = predictor.predict(line).values;
  EXPECT_LT(distance(values.topRows(2999), values.bottomRows(2999)), 0.01 * values.maxCoeff());
  EXPECT_EQ(distance(predictor.predict(line.middleRows(1501, 3)).values, values.middleRows(1501, 3)), 0);
}

TEST_F(Rain, ADayWithoutGaugesHasTheUsualChances) {
  mData.primary.values.col(40).setConstant(kNoData);
  const Distribution predicted = predict();
  EXPECT_NEAR(predicted.probabilityAbove(0)(0, 40), (mData.primary.values.array() > 0).cast<double>().mean(),
              0.01);
  EXPECT_NEAR(predicted.values()(0, 40) / mAll.primary.values.mean(), 1, 0.15);
}

TEST_F(Rain, CrossValidationIsLikeARefit) {
  predict();
  const Validation quick = crossValidate(mFit, {}, mLog);
  const Validation slow = crossValidate(mFit, {{FoldOptions::Scheme::KFold, 10}, true}, mLog);
  EXPECT_NEAR(quick.pooled.crps / slow.pooled.crps, 1, 0.07);
  EXPECT_EQ(quick.wetProbabilities.col(0).maxCoeff(), 0);
}

TEST_F(Rain, RealisationsHaveTheMapsChancesAndHoldEachPlacesWetDays) {
  const Distribution predicted = predict();
  const Eigen::ArrayXXd draws =
      Simulator(mFit.model, mData.primary.times, {200}, mLog).simulate(mPlaces.primary.xy);
  EXPECT_EQ(draws.minCoeff(), 0);
  const Eigen::ArrayXXd isWet = (draws > 1).cast<double>();
  EXPECT_LT(rms(isWet.reshaped(100 * 150, 200).rowwise().mean().reshaped(100, 150).matrix() -
                predicted.probabilityAbove(1)),
            0.03);
  Index held = 0;
  for (Index i = 0; i < 100; ++i) {
    const Eigen::ArrayXd counts = isWet.row(i).reshaped(150, 200).colwise().sum();
    const auto truth = static_cast<double>((mPlaces.primary.values.row(i).array() > 1).count());
    held += quantile({counts.begin(), counts.end()}, 0.05) <= truth &&
                    truth <= quantile({counts.begin(), counts.end()}, 0.95)
                ? 1
                : 0;
  }
  EXPECT_THAT(held, AllOf(Gt(80), Lt(99)));
}

TEST_F(Rain, IsNotAssumedAgainstTheUsersWordAndRefusesWhatCannotBe) {
  predict({.distribution = DistributionKind::Normal});
  EXPECT_TRUE(mFit.model->rain.isEmpty());
  predict({.given = {variogramOf("1 Exp(30)")}});
  EXPECT_TRUE(mFit.model->rain.isEmpty());
  expectRefusal("TRANSFORM", [&] {
    predict({.transform = {Transform::Kind::Sqrt}, .distribution = DistributionKind::Rain});
  });
  mData.primary.values(3, 3) = -1;
  expectRefusal("NODATA", [&] { predict({.distribution = DistributionKind::Rain}); });
}

TEST_F(Rain, UnderACeilingKeepsItsBoundsAndLosesAStrayCode) {
  mData.primary.values = mData.primary.values.cwiseMin(3);
  mData.primary.values(3, 3) = -1;
  const Distribution predicted = predict();
  EXPECT_THAT(mLog.warnings, HasSubstr("NODATA"));
  EXPECT_EQ(predicted.lower(0.9).minCoeff(), 0);
  EXPECT_EQ(predicted.upper(0.99).maxCoeff(), 3);
}

TEST_F(Rain, WorksOnOneDayAndOnADryRecord) {
  Index wettest = 0;
  (mData.primary.values.array() > 0)
      .cast<double>()
      .colwise()
      .mean()
      .unaryExpr([](double share) { return -std::abs(share - 0.5); })
      .maxCoeff(&wettest);
  mData.primary.values = mData.primary.values.col(wettest).eval();
  mData.primary.times = Vector::Ones(1);
  EXPECT_NEAR(predict().probabilityAbove(0).mean(),
              (mPlaces.primary.values.col(wettest).array() > 0).cast<double>().mean(), 0.15);
  mData.primary.values.setZero();
  EXPECT_EQ(predict({.distribution = DistributionKind::Rain}).upper(0.9).maxCoeff(), 0);
}

}  // namespace curvekrige
