// Values that are estimates, and the scale of values that follow a covariate through time.
#include "curvekrige/fitting/crossvalidation.h"
#include "tests/engine/support/fitting.h"

namespace curvekrige {

using namespace support;
using Estimates = Fitting;

TEST_F(Estimates, AreKeptWithTheirErrorsAndNeverScored) {
  mTargets = mData.primary.xy.topRows(2);
  for (const Transform::Kind kind : {Transform::Kind::None, Transform::Kind::Log}) {
    mData.primary.estimateErrors = Matrix::Zero(60, 12);
    mData.primary.estimateErrors.row(0).setConstant(0.5);
    mData.primary.estimateErrors.row(1).head(4).setConstant(0.25);
    mValues.array() += 50;
    const Prediction found = predict({.transform = {kind}});
    EXPECT_LT(distance(found.values, mValues.topRows(2)), 0.02);
    EXPECT_LT(distance(found.sd, mData.primary.estimateErrors.topRows(2)), 0.1);
    const Validation validation = crossValidate(mFit, {}, mLog);
    EXPECT_EQ(validation.stations[0].count, 0);
    EXPECT_EQ(validation.stations[1].count, 8);
    EXPECT_EQ(validation.pooled.count, 60 * 12 - 16);
  }
  mData.primary.estimateErrors = Matrix::Zero(60, 11);
  EXPECT_THAT(refusalOf([&] { predict(); }), testing::HasSubstr("estimateErrors"));
}

TEST_F(Estimates, SkewedValuesThatFollowASeriesStayOnItsScale) {
  const Matrix series = (mValues.rowwise() - mValues.colwise().mean()).array().exp();
  mValues = 3 * series + 0.01 * uniform(60, 12, 5);
  FitOptions options;
  options.choosesTransform = true;
  EXPECT_NE(fit(mData, options).model->transform.kind, Transform::Kind::None);
  mData.covariates.varying = {series};
  mData.varyingNames = {"grid"};
  const Fit fitted = fit(mData, options);
  EXPECT_EQ(fitted.model->transform.kind, Transform::Kind::None);
  EXPECT_LT(fitted.rmse, 0.02);
}

}  // namespace curvekrige
