#include "curvekrige/fitting/crossvalidation.h"
#include "curvekrige/laws/law.h"
#include "tests/engine/support/refusal.h"
#include "tests/engine/support/terrain.h"

namespace curvekrige {

using namespace support;

namespace {

constexpr Wanted kSpreadOfAngles{.deviation = true, .interval = true};

Matrix onTheCircle(const Matrix &angles) { return angles.array() - 360 * (angles.array() / 360).floor(); }

class Directions : public testing::Test {
protected:
  // The wind veers right round, and differs by some 25 degrees across the region.
  Directions() {
    mAll.primary.values = onTheCircle((20 * centred(mAll.primary.values)).rowwise() +
                                      Eigen::RowVectorXd::LinSpaced(30, -100, 300));
    mData = partOf(mAll, 0, 50);
  }
  Prediction predict() {
    mFit = fitModel(mData, mOptions, mLog);
    return Predictor(mFit.model, mData.primary.times)
        .predict(mAll.primary.xy.bottomRows(80), {}, kSpreadOfAngles);
  }

  Observations mAll = simulate(130, 30, "0.1 Nug + 2 Exp(40)", 1), mData;
  FitOptions mOptions{.method = Method::Trace, .distribution = DistributionKind::Direction};
  Log mLog;
  Fit mFit;
};

}  // namespace

TEST_F(Directions, AreAsGoodAcrossNorthAsElsewhereAndTheirIntervalsHold) {
  mData.primary.values = (uniform(50, 30, 2).array() < 0.1).select(kNoData, mData.primary.values);
  const Prediction found = predict();
  const Matrix truth = mAll.primary.values.bottomRows(80), errors = angleBetween(found.values, truth);
  EXPECT_LT(errors.cwiseAbs2().colwise().mean().cwiseSqrt().maxCoeff(), 22);
  EXPECT_TRUE(found.values.minCoeff() >= 0 && found.values.maxCoeff() < 360);
  EXPECT_NEAR((onTheCircle(truth - found.lower).array() <= onTheCircle(found.upper - found.lower).array())
                  .cast<double>()
                  .mean(),
              0.9, 0.035);

  const Scores quick = crossValidate(mFit, {}, mLog).pooled;
  EXPECT_NEAR(quick.rmse / rms(errors), 1, 0.15);
  EXPECT_NEAR(quick.coverage, 0.9, 0.03);
  EXPECT_NEAR(crossValidate(mFit.model, mData.primary.values, {}, mLog).pooled.rmse, quick.rmse, 1e-6);
  EXPECT_NEAR(crossValidate(mFit, {{FoldOptions::Scheme::KFold, 10}, true}, mLog).pooled.rmse / quick.rmse, 1,
              0.1);
}

TEST_F(Directions, TurnWithTheDataAndKeepItsConvention) {
  const Prediction first = predict();
  mData.primary.values = angleBetween(mData.primary.values, Matrix::Constant(50, 30, -77));
  const Prediction turned = predict();
  EXPECT_LT(angleBetween(turned.values, first.values.array() + 77).cwiseAbs().maxCoeff(), 0.01);
  EXPECT_LT(distance(turned.sd, first.sd), 0.01);
  EXPECT_TRUE(turned.values.minCoeff() < -170 && turned.values.maxCoeff() <= 180);
}

TEST_F(Directions, AutoWarnsByNameAndRange) {
  mOptions.distribution = DistributionKind::Auto;
  for (const auto &[name, isWarned] : {std::pair{"wind_direction", true},
                                       {"WDIR", true},
                                       {"wd10", true},
                                       {"dirt", false},
                                       {"ozone", false}}) {
    mLog = {};
    mData.primary.name = name;
    predict();
    EXPECT_EQ(mLog.warnings.find("DISTRIBUTION=direction") != std::string::npos, isWarned) << name;
  }
}

TEST_F(Directions, RefuseCodesBeyondTheCircle) {
  mData.primary.values(0, 0) = 990;
  expectRefusal("NODATA", [&] { predict(); });
}

}  // namespace curvekrige
