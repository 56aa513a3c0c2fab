#include "curvekrige/core/linalg.h"
#include "curvekrige/diagnostics/effects.h"
#include "curvekrige/diagnostics/survey.h"
#include "curvekrige/fitting/averaging.h"
#include "curvekrige/kernels/product.h"
#include "curvekrige/variogram/notation.h"
#include "tests/engine/support/fields.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

class Fitting : public testing::Test {
protected:
  Prediction predict(const FitOptions &options = {}, const Covariates &covariates = {}) {
    mLog = {};
    mFit = fitModel(mData, options, mLog);
    return Predictor(mFit.model, mData.primary.times).predict(mTargets, covariates, {true, true, true});
  }

  Observations mData = simulate(60, 12, "0.1 Nug + 2 Exp(30)", 1);
  Matrix &mValues = mData.primary.values;
  Matrix mTargets = 100 * uniform(20, 2, 2);
  Log mLog;
  Fit mFit;
};

TEST(Averaging, SharesWeightUnlessOneWinsClearlyOrIsHandicapped) {
  const Matrix common = normal(40, 6, 1), first = common + 0.1 * normal(40, 6, 2),
               second = common + 0.1 * normal(40, 6, 3), poor = 2 * first;
  EXPECT_LT(distance(averagingWeights({{&first}, {&second}, {&poor}}, 9), Eigen::Vector3d(0.5, 0.5, 0)),
            0.15);
  EXPECT_EQ(averagingWeights({{&first}, {&second, 8}}, 9)[0], 1);
  EXPECT_EQ(averagingWeights({{&first, 0, 3}, {&second, 0, 3}}, 5).maxCoeff(), 1);
  EXPECT_EQ(bestContender({{&first, 100}, {&poor}}), 1);
}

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

TEST_F(Fitting, AGaussianModelOnCloseStationsIsRegularisedOpenly) {
  mData.primary.xy.row(1) = mData.primary.xy.row(0).array() + 1e-3;
  for (const FitOptions &options : {FitOptions{.given = parseVariograms("20 Gau(30)")},
                                    {.variogram = {.family = Family::Gaussian, .nugget = 0}}}) {
    const Matrix values = predict(options).values;
    EXPECT_GT(values.minCoeff(), mValues.minCoeff() - 3);
    EXPECT_LT(values.maxCoeff(), mValues.maxCoeff() + 3);
    if (!options.given.empty()) {
      EXPECT_THAT(mLog.warnings, HasSubstr("regularised"));
    }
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

TEST_F(Fitting, AMultipleOfTheDriftLeavesTheVariogramAndShowsInTheCoefficients) {
  mData.covariates.fixed = 1000 * uniform(60, 1, 5);
  mData.fixedNames = {"height"};
  const Variogram before = fit(mData, {.method = Method::Trace}).variograms[0];
  const Vector slopes = Vector::LinSpaced(12, -0.01, 0.02);
  mValues += outerProducts(mData.covariates.fixed, slopes);
  const Fit after = fit(mData, {.method = Method::Trace});
  EXPECT_NEAR(after.variograms[0].sill() / before.sill(), 1, 1e-3);
  const DriftEffect effect = driftEffects(after).at(0);
  EXPECT_LT(distance(effect.estimate, slopes), 2e-3);
  EXPECT_NEAR(rms((effect.estimate - slopes).cwiseQuotient(effect.sd)), 1, 0.5);
}

TEST_F(Fitting, RepeatedAndConstantCovariatesAreNamedAndDropped) {
  const Matrix height = uniform(60, 1, 6);
  mData.covariates.fixed = sideBySide(sideBySide(height, 3 * height), Vector::Ones(60));
  mData.fixedNames = {"metres", "feet", "one"};
  predict({}, {uniform(20, 3, 7)});
  EXPECT_EQ(mFit.model->drift.size(), 1);
  EXPECT_THAT(mLog.warnings, testing::AllOf(HasSubstr("feet"), HasSubstr("one")));
}

TEST_F(Fitting, ASplineDriftFindsACurvedEffect) {
  mData.covariates.fixed = uniform(60, 1, 8);
  mData.fixedNames = {"height"};
  mValues.colwise() += Vector(40 * (mData.covariates.fixed.array() - 0.5).square());
  for (const bool gcv : {false, true}) {
    const Fit curved = fit(mData, {.smoothDrift = true, .gam = {gcv}});
    EXPECT_LT(curved.rmse, 0.5 * fit(mData).rmse);
    const Vector effect = driftEffects(curved).at(0).estimate;
    EXPECT_NEAR(effect[0] - effect[effect.size() / 2], 10, 1.5);
  }
}

TEST_F(Fitting, AVaryingCovariateIsUsedAndItsErrorsWidenTheIntervals) {
  mData.covariates.varying = {normal(60, 12, 9)};
  mData.varyingNames = {"weather"};
  mValues += 4 * mData.covariates.varying[0];
  Covariates atTargets{Matrix(20, 0), {normal(20, 12, 10)}};
  const Prediction sure = predict({}, atTargets);
  EXPECT_LT(distance(driftEffects(mFit).at(0).estimate, Vector::Constant(12, 4)), 0.3);
  atTargets.errors = {Matrix::Ones(20, 12)};
  EXPECT_NEAR((predict({}, atTargets).sd.cwiseAbs2() - sure.sd.cwiseAbs2()).mean(), 16, 3);
}

TEST_F(Fitting, ACovariableHelpsWhateverItsUnit) {
  const Sample dense{"dense", mData.primary.xy, mData.primary.times, mValues + 0.2 * normal(60, 12, 11)};
  mData = {mData.space,
           mData.primary.rows({0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19})};
  const double alone = fit(mData).rmse;
  for (const Method method : {Method::Trace, Method::Scores, Method::Auto}) {
    mData.covariables = {dense};
    const Matrix before = predict({.method = method}).values;
    EXPECT_LT(mFit.rmse, (method == Method::Scores ? 1 : 0.5) * alone);
    mData.covariables[0].values *= 1000;
    EXPECT_LT(distance(predict({.method = method}).values, before), 1e-6);
  }
}

TEST_F(Fitting, CovariablesThatCannotHelpAreNamedAndDropped) {
  const Matrix alone = predict().values;
  const Sample &own = mData.primary;
  mData.covariables = {{"copy", own.xy, own.times, 2 * mValues},
                       {"faraway", own.xy.array() + 1e5, own.times, normal(60, 12, 12)}};
  EXPECT_EQ(distance(predict().values, alone), 0);
  EXPECT_THAT(mLog.warnings, testing::AllOf(HasSubstr("copy"), HasSubstr("faraway")));
}

TEST_F(Fitting, OneGivenVariogramLeavesCovariablesUnusedAndSaysSo) {
  mData.covariables = {simulate(20, 12, "1 Exp(30)", 14).primary};
  predict({.given = parseVariograms("1 Exp(30)")});
  EXPECT_THAT(mLog.warnings, HasSubstr("covariables are not used"));
}

TEST_F(Fitting, TheSurveyRanksEveryFamilyAndViewsFollowTheirModels) {
  const VariogramSurvey survey = surveyVariograms(mData, {}, 2, mLog);
  EXPECT_EQ(survey.ranking.size(), kFamilyCount);
  EXPECT_TRUE(std::ranges::is_sorted(survey.ranking, {}, &RankedVariogram::rmse));
  EXPECT_EQ(survey.components.size(), 3);
  mData.covariables = {
      {"other", mData.primary.xy.array() + 0.5, mData.primary.times, mValues + 0.3 * normal(60, 12, 13)}};
  const Fit joint = fit(mData, {.method = Method::Trace});
  const std::vector<VariogramView> views = variogramViews(*joint.problem, *joint.joint, mLog);
  ASSERT_EQ(views.size(), 3);
  EXPECT_TRUE(views[1].isFromCovariances);
  for (const VariogramView &view : views) {
    const Lag &lag = view.empirical.lags.at(4);
    EXPECT_NEAR(lag.gamma / naiveSemivariance(view.model, lag.distance, 0), 1, 0.3) << view.name;
  }
}

}  // namespace curvekrige
