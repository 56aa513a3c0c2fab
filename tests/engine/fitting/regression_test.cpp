#include "curvekrige/diagnostics/effects.h"
#include "curvekrige/kernels/linalg.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;
using testing::HasSubstr;

TEST_F(Fitting, AMultipleOfTheDriftLeavesTheVariogramAndShowsInTheCoefficients) {
  mData.covariates.fixed = 1000 * uniform(60, 1, 5);
  mData.fixedNames = {"height"};
  const Vector slopes = Vector::LinSpaced(12, -0.01, 0.02);
  mValues += outerProducts(mData.covariates.fixed, slopes / 2);
  const Variogram before = fit(mData, {.method = Method::Trace}).variograms[0];
  mValues += outerProducts(mData.covariates.fixed, slopes / 2);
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
  mValues.colwise() += 5 * height.col(0);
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
    EXPECT_LT(curved.rmse, 0.5 * fit(mData, {.variogram = {Family::Exponential}}).rmse);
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

TEST_F(Fitting, CovariatesWithoutNamesOrOfAnotherShapeAreRefused) {
  const auto refusal = [&](const Covariates &covariates) {
    mData.covariates = covariates;
    return refusalOf([&] { fit(mData); });
  };
  EXPECT_THAT(refusal({uniform(60, 2, 1)}), HasSubstr("fixedNames"));
  EXPECT_THAT(refusal({{}, {uniform(60, 12, 1)}}), HasSubstr("varyingNames"));
  mData.fixedNames = mData.varyingNames = {"height"};
  EXPECT_THAT(refusal({uniform(59, 1, 1)}), HasSubstr("a row per place"));
  EXPECT_THAT(refusal({{}, {uniform(60, 11, 1)}}), HasSubstr("a column per time"));
}

}  // namespace curvekrige
