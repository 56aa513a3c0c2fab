#include "curvekrige/simulation/simulator.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

namespace {

class Lognormal : public testing::Test {
protected:
  Lognormal() {
    mAll.primary.values = centred(mAll.primary.values).array().exp();
    mTruth = mAll.primary.values.bottomRows(300);
  }
  Distribution predict(FitOptions options, bool withVariance = true) {
    options.method = Method::Trace;
    mFit = fit(partOf(mAll, 0, 100), options);
    return Predictor(mFit.model, mAll.primary.times)
        .distribution(mAll.primary.xy.bottomRows(300), {}, {.deviation = withVariance});
  }
  double shareBelow(const Matrix &values) const {
    return (mTruth.array() < values.array()).cast<double>().mean();
  }

  Observations mAll = simulate(400, 40, "0.3 Nug + 0.3 Exp(20)", 1);
  Matrix mTruth;
  Fit mFit;
};

}  // namespace

TEST_F(Lognormal, TheMeanKeepsTheTotalAndTheMedianHalvesTheValues) {
  for (const Transform::Kind kind : {Transform::Kind::Log, Transform::Kind::Sqrt}) {
    EXPECT_NEAR(
        predict({.transform = {kind}, .estimate = Estimate::Mean}, false).values().sum() / mTruth.sum(), 1,
        0.025);
    EXPECT_LT(predict({.transform = {kind}}, false).values().sum() / mTruth.sum(), 0.92);
  }
  EXPECT_NEAR(shareBelow(predict({.estimate = Estimate::Median}, false).values()), 0.5, 0.025);
}

TEST_F(Lognormal, IntervalsAreSkewedUnaskedAndNeverNegative) {
  const Distribution skewed = predict({});
  EXPECT_NEAR(shareBelow(skewed.lower(0.9)), 0.05, 0.015);
  EXPECT_NEAR(shareBelow(skewed.upper(0.9)), 0.95, 0.015);
  EXPECT_GE(skewed.lower(0.999).minCoeff(), 0);
  for (const double level : {0.1, 0.5, 0.9999})
    EXPECT_NEAR(skewed.probabilityAbove(skewed.quantile(level)(0))(0), 1 - level, 1e-6);
  EXPECT_LT(shareBelow(predict({.distribution = DistributionKind::Normal}).lower(0.9)), 0.025);
}

TEST_F(Lognormal, RealisationsAreSkewedLikeTheMap) {
  const Matrix median = predict({}).quantile(0.5).topLeftCorner(20, 1);
  Feedback silent;
  const Matrix draws =
      Simulator(mFit.model, Vector{{1}}, {1000}, silent).simulate(mAll.primary.xy.middleRows(100, 20));
  EXPECT_NEAR((draws.array() < median.replicate(1, 1000).array()).cast<double>().mean(), 0.5, 0.02);
}

TEST(Skew, IsNotFoundInNormalData) {
  for (unsigned seed = 1; seed <= 5; ++seed)
    EXPECT_EQ(fit(persistent(60, 20, seed), {.method = Method::Trace}).model->calibration.skewed.size(), 0);
}

}  // namespace curvekrige
