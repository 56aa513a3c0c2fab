#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

TEST_F(Fitting, EqualCurvesGiveThatCurve) {
  mValues = mValues.row(0).replicate(60, 1).eval();
  const Prediction found = predict();
  EXPECT_LT(distance(found.values, mValues.topRows(20)), 1e-12);
  EXPECT_EQ(rms(found.sd), 0);
  EXPECT_THAT(mLog.warnings, HasSubstr("same curve"));
}

TEST_F(Fitting, AConstantSliceStaysConstant) {
  mValues.col(3).setZero();
  const Prediction found = predict();
  EXPECT_LT(rms(found.values.col(3)), 1e-9);
  EXPECT_TRUE(found.upper.allFinite());
  EXPECT_THAT(mLog.infos, HasSubstr("constant"));
}

TEST_F(Fitting, NoiseGivesTheMeanCurveAndSaysWhy) {
  for (const unsigned seed : {21, 22, 23, 24, 25, 26}) {
    mValues = normal(60, 12, seed);
    EXPECT_LT(distance(predict().values, mValues.colwise().mean().replicate(20, 1)), 1e-9);
    EXPECT_THAT(mLog.warnings, HasSubstr("map is flat")) << mLog.infos;
  }
}

TEST_F(Fitting, ResultsScaleWithTheData) {
  mValues = (mValues.array() / 3).exp();
  for (const auto kind : {Transform::Kind::None, Transform::Kind::Log, Transform::Kind::Sqrt}) {
    const Prediction before = predict({.transform = {kind}});
    mValues *= 1000;
    const Prediction after = predict({.transform = {kind}});
    mValues /= 1000;
    EXPECT_LT(rms(after.values / 1000 - before.values), 2e-3 * rms(before.values));
    EXPECT_LT(rms(after.upper / 1000 - before.upper), 2e-3 * rms(before.upper));
  }
}

TEST_F(Fitting, BoundsHoldForValuesAndIntervals) {
  const Prediction found = predict({.transform = {.minimum = 18, .maximum = 23}});
  EXPECT_EQ(found.lower.minCoeff(), 18);
  EXPECT_EQ(found.upper.maxCoeff(), 23);
  EXPECT_EQ(found.bounded, (found.values.array() == 18 || found.values.array() == 23).count());
}

TEST_F(Fitting, SmoothsOnlyRoughnessThatNeighboursDoNotShare) {
  mData = simulate(40, 60, "0.05 Nug + 2 Exp(30)", 3);
  EXPECT_EQ(fit(mData).smoother.choice, BasisChoice::None);
  mValues = mValues.col(0).replicate(1, 60).eval() + 2 * normal(40, 60, 4);
  EXPECT_NE(fit(mData).smoother.choice, BasisChoice::None);
}

TEST_F(Fitting, TheVariogramOfAStatedMethodGivesTheSameMapAgain) {
  for (const Method method : {Method::Trace, Method::Scores, Method::Lambda, Method::Pointwise}) {
    const Matrix first = predict({.method = method}).values;
    EXPECT_LT(distance(predict({.method = method, .given = parseVariograms(toText(mFit.variograms))}).values,
                       first),
              1e-6);
  }
}

}  // namespace curvekrige
