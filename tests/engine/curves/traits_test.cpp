#include "curvekrige/curves/traits.h"

#include "curvekrige/fitting/problem.h"
#include "curvekrige/fitting/task.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;

namespace {

// 1,000 values, of which the rest lie between 1 and 2.
Matrix withSigns(Index zeros, Index negatives) {
  Matrix values = uniform(20, 50, 1).array() + 1;
  values.reshaped().head(zeros).setZero();
  values.reshaped().tail(negatives).setConstant(-1);
  return values;
}

// Dry about two days in three, with gaps and a dead gauge.
Observations gaugesWithADeadOne() {
  Observations data = simulate(40, 120, "0.1 Nug + 1 Exp(30)", 2);
  Matrix &values = data.primary.values;
  values = (centred(values).array() - 0.4).max(0).square();
  values.row(5).setZero();
  values = (uniform(40, 120, 3).array() < 0.15).select(kNoData, values);
  return data;
}

}  // namespace

TEST(Traits, ValuesAreLikeRainIfOftenZeroAndSeldomNegative) {
  EXPECT_FALSE(traitsOf(withSigns(49, 0)).isIntermittent);
  EXPECT_TRUE(traitsOf(withSigns(50, 0)).isIntermittent);
  EXPECT_TRUE(traitsOf(withSigns(400, 99)).isIntermittent);
  EXPECT_FALSE(traitsOf(withSigns(400, 100)).isIntermittent);
  EXPECT_FALSE(traitsOf(Matrix{{0, 0, 0, 0, 1, 2, 3}}).isIntermittent);
  EXPECT_FALSE(traitsOf(Matrix::Constant(3, 3, kNoData)).isIntermittent);
}

TEST(Traits, FlagsAndValuesWithRealNegativesAreNoAmounts) {
  EXPECT_TRUE(traitsOf(withSigns(400, 8)).areAmounts);
  EXPECT_FALSE(traitsOf(withSigns(400, 9)).areAmounts);
  EXPECT_FALSE(traitsOf(withSigns(400, 0).array().floor()).areAmounts);
}

TEST(Traits, ZeroBoundsTheFillsExactlyWhenTheValuesAreLikeRainOnAnyScale) {
  for (const Index zeros : {3, 49, 50, 700}) {
    const Matrix values = withSigns(zeros, 0);
    const DataTraits traits = traitsOf(values);
    EXPECT_EQ(boundsOf(values).lowest, traits.isIntermittent ? 0 : -kInfinity) << zeros;
    EXPECT_EQ(boundsOf((values.array() + 0.5).log()).lowest > -1, traits.isIntermittent) << zeros;
  }
}

TEST(Traits, OtherTiesAtEitherEndAreBoundsToo) {
  const Matrix values = (10 * uniform(20, 50, 1)).array().max(2).min(8);
  const ValueBounds bounds = boundsOf(values);
  EXPECT_EQ(bounds.lowest, 2);
  EXPECT_EQ(bounds.highest, 8);
  EXPECT_EQ(limitsOf(values).highest, 8);
}

TEST(Traits, RoundingMakesNoLimitAndCrowdingAtANaturalOneDoes) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    const ValueBounds none = limitsOf((20 + 2 * normal(30, 12, seed).array()).round());
    EXPECT_TRUE(std::isinf(none.lowest) && std::isinf(none.highest)) << seed;
  }
  const ValueBounds humidity = limitsOf(100 - 60 * uniform(30, 12, 1).array().square());
  EXPECT_EQ(humidity.lowest, 0);
  EXPECT_EQ(humidity.highest, 100);
  const ValueBounds settlement = limitsOf(-(uniform(30, 12, 1).array() - 0.2).max(0));
  EXPECT_EQ(settlement.lowest, -kInfinity);
  EXPECT_TRUE(settlement.highest == 0 && !std::signbit(settlement.highest));
}

TEST(Traits, ZerosOfPlacesAndOfPercentagesAreNoDryDays) {
  Matrix amounts = (normal(40, 12, 1).array().max(0) * 50).round();
  EXPECT_TRUE(traitsOf(amounts).isIntermittent);
  EXPECT_FALSE(traitsOf(amounts.cwiseMin(60)).isIntermittent);
  amounts.topRows(30).setZero();
  amounts.bottomRows(10).array() += 1;
  EXPECT_TRUE(traitsOf(amounts).hasCleanPlaces);
  EXPECT_FALSE(traitsOf(amounts).isIntermittent);
  EXPECT_TRUE(traitsOf(amounts.leftCols(2)).isIntermittent) << "one storm leaves places dry too";
}

TEST(Traits, PlacesSpanOrdersByStepsAndNotByAWrongUnit) {
  Matrix values = uniform(60, 12, 1).array() + 1;
  values.row(0) *= 5000;
  EXPECT_FALSE(traitsOf(values).placesSpanOrders);
  for (Index i = 1; i < 4; ++i) values.row(i) *= std::pow(8, i);
  EXPECT_TRUE(traitsOf(values).placesSpanOrders);
}

TEST(Traits, AStatedNormalDistributionReachesScreeningAndTheMap) {
  Feedback silent;
  Observations data = simulate(20, 50, "1 Exp(30)", 2);
  data.primary.values = withSigns(300, 0);
  const ValueKind open = setUpFit(data, {}, silent).kind,
                  normal = setUpFit(data, {.distribution = DistributionKind::Normal}, silent).kind;
  EXPECT_TRUE(open.traits.isIntermittent);
  EXPECT_EQ(open.distribution, DistributionKind::Rain);
  EXPECT_FALSE(normal.traits.isIntermittent);
  EXPECT_EQ(normal.distribution, DistributionKind::Normal);
}

TEST(Traits, MostlyDryValuesAreScreenedAndFilledWithinZeroEvenAsNormalOnes) {
  Observations data = gaugesWithADeadOne();
  data.primary.values(9, 30) = 9000;
  const Fit plain = fit(data, {.method = Method::Trace, .distribution = DistributionKind::Normal});
  EXPECT_TRUE(plain.model->errors.isFaulty(5));
  ASSERT_EQ(plain.model->errors.faultyValues.size(), 1);
  EXPECT_EQ(plain.model->errors.faultyValues[0].station, 9);
  EXPECT_EQ(selectRows(plain.problem->residuals, plain.problem->validationStations()).minCoeff(), 0);
  EXPECT_TRUE(plain.model->rain.isEmpty());
}

TEST(Traits, RainUnderATransformOrAsACovariateIsStillScreenedAsRain) {
  const Observations data = gaugesWithADeadOne();
  EXPECT_TRUE(
      fit(data, {.method = Method::Trace, .transform = {Transform::Kind::Sqrt}}).model->errors.isFaulty(5));
  Feedback silent;
  const Fit covariate = fitModel(taskAsGiven(data, {.method = Method::Trace}), silent);
  EXPECT_TRUE(covariate.model->errors.isFaulty(5));
  EXPECT_TRUE(covariate.model->rain.isEmpty());
  EXPECT_EQ(covariate.model->calibration.skewed.size(), 0);
}

}  // namespace curvekrige
