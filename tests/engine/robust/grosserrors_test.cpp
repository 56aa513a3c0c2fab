#include "curvekrige/robust/grosserrors.h"

#include "curvekrige/core/statistics.h"
#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/robust/polish.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

namespace {

class Gross : public testing::Test {
protected:
  GrossErrors find(const Matrix &covariates = Matrix(80, 0)) const {
    return findGrossErrors(pointsOf(mData.primary.xy), mValues, covariates, mData.primary.errors.cwiseAbs2(),
                           traitsOf(mValues), Feedback());
  }
  void expectNone(const Matrix &covariates = Matrix(80, 0)) const {
    const GrossErrors found = find(covariates);
    EXPECT_THAT(found.stations, IsEmpty());
    EXPECT_THAT(found.values, IsEmpty());
  }
  void makeRain() {
    mValues = simulate(80, 200, "0.3 Nug + 2 Exp(30)", 1).primary.values;
    mValues = 4 * (mValues.rowwise() - mValues.colwise().mean() + normal(1, 200, 2).replicate(80, 1))
                      .cwiseMax(0)
                      .cwiseAbs2();
  }

  Observations mData = persistent(80, 24, 1);
  Matrix &mValues = mData.primary.values;
};

}  // namespace

TEST_F(Gross, NothingIsOnCleanFields) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    mData = persistent(80, 24, seed);
    if (seed % 2 == 0) mValues = (uniform(80, 24, seed).array() < 0.4).select(kNoData, mValues);
    if (seed % 3 == 0) mValues = (mValues.array() / 3).exp();
    expectNone();
  }
}

TEST_F(Gross, WrongUnitsAndOffsetsAreEvenSideBySide) {
  mData.primary.xy.row(4) = mData.primary.xy.row(3).array() + 0.5;
  mValues.row(3) = 1.8 * mValues.row(3).array() + 32;
  mValues.row(4) *= 10;
  mValues.row(40).array() += 273.15;
  mValues.row(60).array() -= 20;
  EXPECT_THAT(find().stations, ElementsAre(3, 4, 40, 60));
}

TEST_F(Gross, ASingleWildValueIsAndItsStationIsNot) {
  mValues(7, 5) = 99;
  const GrossErrors found = find();
  EXPECT_THAT(found.stations, IsEmpty());
  EXPECT_THAT(found.values, ElementsAre(testing::FieldsAre(7, 5)));
}

TEST_F(Gross, AWildValueIsEvenWhenNoOtherStationReports) {
  mValues.col(5).setConstant(kNoData);
  mValues.col(9).tail(79).setConstant(kNoData);
  mValues(7, 5) = 250;
  EXPECT_THAT(find().values, ElementsAre(testing::FieldsAre(7, 5)));
}

TEST_F(Gross, ASummitThatACovariateExplainsIsNot) {
  Matrix heights = 400 * uniform(80, 1, 3);
  heights(9) = 4000;
  mValues.colwise() -= Vector(0.0065 * heights);
  expectNone(heights);
  EXPECT_THAT(find().stations, ElementsAre(9));
}

TEST_F(Gross, AFrostHollowIsNot) {
  mValues.row(9).array() -= 4;
  mValues.row(9).head(6).array() -= 5;
  expectNone();
}

TEST_F(Gross, APlateauOfSeveralStationsIsNot) {
  for (Index i = 0; i < 80; ++i)
    if ((mData.primary.xy.row(i).array() - 50).matrix().norm() < 14) mValues.row(i).array() -= 25;
  expectNone();
}

TEST_F(Gross, AStationWithinItsStatedErrorIsNot) {
  mValues.row(9).array() += 25;
  mData.primary.errors = 20 * Vector::Unit(80, 9);
  expectNone();
}

TEST_F(Gross, AThunderstormOverOneGaugeIsNot) {
  makeRain();
  mValues.col(50).setZero();
  mValues(9, 50) = mValues.maxCoeff() * 10;
  expectNone();
}

TEST_F(Gross, ADeadGaugeAndAnImpossibleRainAre) {
  makeRain();
  mValues.row(9).setZero();
  mValues(20, 30) = 99999;
  const GrossErrors found = find();
  EXPECT_THAT(found.stations, ElementsAre(9));
  EXPECT_THAT(found.values, ElementsAre(testing::FieldsAre(20, 30)));
}

TEST_F(Gross, ADeadGaugeIsEvenWhereTotalsDifferWidely) {
  makeRain();
  mValues = Vector((0.8 * normal(80, 1, 4)).array().exp()).asDiagonal() * mValues;
  mValues.row(9).setZero();
  EXPECT_THAT(find().stations, ElementsAre(9));
}

TEST_F(Gross, ACodeForMissingRainDoesNotHideAWrongUnit) {
  makeRain();
  mValues.block(10, 0, 4, 100).setConstant(-99);
  mValues.row(30) *= 25.4;
  mValues.row(50).setConstant(-99);
  const GrossErrors found = find();
  EXPECT_THAT(found.stations, ElementsAre(30, 50));
  EXPECT_EQ(found.values.size(), 400);
}

TEST_F(Gross, AFaultyStationIsNamedAndTheMapIsAsWithoutIt) {
  const Matrix places = 100 * uniform(30, 2, 7);
  const auto mapOf = [&](const Fit &fitted) {
    return Predictor(fitted.model, mData.primary.times).predict(places).values;
  };
  Indices others = allIndices(80);
  std::erase(others, 9);
  const Fit without = fit({mData.space, mData.primary.rows(others), {Matrix(79, 0)}});
  mValues.row(9) *= 10;
  for (Index i = 0; i < 80; ++i) mData.primary.ids.push_back(concat("S", i));
  Log log;
  const Fit fitted = fitModel(mData, {}, log);
  EXPECT_THAT(log.warnings, AllOf(HasSubstr("'S9'"), HasSubstr("ROBUST=off")));
  EXPECT_LT(rms(mapOf(fitted) - mapOf(without)), 0.1);
  const Validation validation = crossValidate(fitted, {}, log);
  EXPECT_NEAR(validation.pooled.rmse / without.rmse, 1, 0.02);
  EXPECT_GT(validation.stations[9].rmse, 100);
  EXPECT_GT(rms(mapOf(fit(mData, {.robust = false})) - mapOf(without)), 1);
}

TEST(RowMedians, AreThoseOfEachRowWithoutItsGaps) {
  for (const Index columns : {1, 3, 4, 9}) {
    const Matrix values = (uniform(200, columns, 1).array() < 0.3).select(kNoData, normal(200, columns, 2));
    const Vector medians = rowMedians(values, 3);
    for (Index row = 0; row < values.rows(); ++row) {
      const bool isEnough = (!values.row(row).array().isNaN()).count() >= 3;
      EXPECT_THAT(medians[row],
                  testing::NanSensitiveDoubleEq(isEnough ? medianOf(values.row(row)) : kNoData));
    }
  }
}

}  // namespace curvekrige
